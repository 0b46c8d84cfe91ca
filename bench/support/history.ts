import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Audit, type SoundEntry } from "../../src/rules/ledger/audit.js";
import { ROOT } from "../harness.js";

const EXPORT = join(ROOT, "test/fixtures/releases/0.1.0/ledger.jsonl");

/** What the App recorded of one pull request's life, with its unit, two pushes and three runs. */
export function recordedLife(): SoundEntry[] {
  const entries: SoundEntry[] = [];
  const audit = new Audit({
    inspect(sound) {
      entries.push(sound);
      return null;
    },
  });
  for (const line of readFileSync(EXPORT, "utf8").split("\n")) {
    audit.read(line);
  }
  return entries;
}
