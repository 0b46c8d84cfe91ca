import type { Config } from "../../model/config/schema.js";
import { UserError } from "../../model/user-error.js";
import { Audit, type AuditOptions, type AuditReport } from "../../rules/ledger/audit.js";
import { isDecision, replayEntry } from "../../rules/ledger/replay.js";
import {
  draftOf,
  emptySimulation,
  type Simulation,
  simulateEntry,
} from "../../rules/ledger/simulate.js";

type Lines = AsyncIterable<string> | Iterable<string>;
type Options = Omit<AuditOptions, "inspect">;

/** Checks an export's chains and digests. */
export async function verifyLedger(lines: Lines, options: AuditOptions = {}): Promise<AuditReport> {
  const audit = new Audit(options);
  for await (const line of lines) {
    audit.read(line);
  }
  return audit.finish();
}

/** Verifies an export, and makes each of its decisions again. */
export async function replayLedger(
  lines: Lines,
  options: Options = {},
): Promise<AuditReport & { decisions: number }> {
  let decisions = 0;
  const report = await verifyLedger(lines, {
    ...options,
    inspect(sound) {
      decisions += isDecision(sound.entry) ? 1 : 0;
      return replayEntry(sound);
    },
  });
  return { ...report, decisions };
}

/** Verifies an export, and tries a configuration on one repository's decisions. */
export async function simulateLedger(
  lines: Lines,
  config: Config,
  options: Options = {},
): Promise<AuditReport & Simulation> {
  const draft = draftOf(config);
  const simulation = emptySimulation();
  let first: string | undefined;
  const report = await verifyLedger(lines, {
    ...options,
    inspect(sound) {
      first ??= sound.repository;
      if (sound.repository !== first) {
        throw new UserError(
          `The ledger holds several repositories, such as ${first} and ${sound.repository}. Choose one with --repo.`,
        );
      }
      simulateEntry(simulation, draft, sound);
      return null;
    },
  });
  return { ...report, ...simulation };
}
