import { mkdtemp, realpath, rm } from "node:fs/promises";
import { join } from "node:path";
import { AGENT_LOG_PATH, type Handback, type SkippedAgent } from "../../model/agent/handback.js";
import type { AgentTask } from "../../model/agent/task.js";
import { LIMITS } from "../../model/limits.js";
import { absenceOf } from "../agent/chain.js";
import { moveTo, refuseStoredCredentials } from "../agent/checkout.js";
import { JOB_CANCELLED } from "../agent/ending.js";
import { guardRecord, type Outcome, outcomeOf, withoutAgent } from "../agent/hand-back.js";
import { keysIn } from "../agent/keys.js";
import { runSession } from "../agent/session.js";
import { type Job, prepareSite, type Site } from "../agent/site.js";
import { problemFrom } from "../check.js";
import { type Checkout, NO_OBJECT, readCheckout } from "../git.js";
import { CheckLog } from "../log/check-log.js";
import { cleanText } from "../log/redactor.js";
import type { Bench } from "../project.js";
import type { Setup } from "../setup.js";
import type { WorkspaceOptions } from "../workspace.js";

/** The shell's exit code for a program that is not there. */
const NOT_FOUND = 127;
const NO_COMMAND = `Its command ended with exit code ${NOT_FOUND}, so its CLI or its key is not there.`;

const CANCELLED = withoutAgent({ ending: "interrupted", problem: JOB_CANCELLED });
const NO_AGENT = withoutAgent({ ending: "no_agent", problem: "No agent of the chain could run." });

export interface AgentOptions extends WorkspaceOptions {
  /** The variables that hold keys, besides those whose names say so. */
  keyNames?: readonly string[];
  /** The path of the guard's bundle. */
  guardBundle?: string;
}

/** Runs the first agent of the chain that is there. Whatever goes wrong is handed back, not thrown. */
export async function runAgent(
  commit: string,
  task: AgentTask,
  options: AgentOptions,
  bench: Bench,
): Promise<{ handback: Handback; checkout: Checkout }> {
  const { evidence, listener } = bench;
  const keys = keysIn(options.env, options.keyNames ?? []);
  const secrets = { ...bench.workspace.secrets, values: keys.flatMap(({ forms }) => forms) };
  const clean = (text: string): string => cleanText(text, secrets);
  // The guard lets an agent write in /tmp, so its settings go into the runner's own folder.
  const parent = await realpath(options.env.RUNNER_TEMP || bench.workspace.scratch);
  const scratch = await mkdtemp(join(parent, "proofgate-agent-"));
  const workspace = { ...bench.workspace, secrets, clean, scratch };
  listener.onStart?.(`${task.operator} for #${task.unit}`);
  const log = new CheckLog({
    file: join(evidence, AGENT_LOG_PATH),
    limitBytes: LIMITS.logBytes,
    secrets,
    onText: (text) => listener.onText?.(text),
  });
  const job = { task, commit, workspace, keys, log, guardBundle: options.guardBundle };

  const skipped: SkippedAgent[] = [];
  let checkout: Checkout = { commit, tree: NO_OBJECT, dirty: true };
  let outcome: Outcome;
  try {
    await Promise.all([options.work, options.trusted].map(refuseStoredCredentials));
    await moveTo(workspace.root, commit);
    checkout = await readCheckout(workspace.root);
    outcome = await runChain(job, evidence, skipped);
  } catch (error) {
    outcome = withoutAgent({ ending: "not_started", problem: clean(problemFrom(error)) });
  }
  // An agent may leave files that can't be removed, and the handback matters more.
  await rm(scratch, { recursive: true, force: true }).catch(() => undefined);

  const { calls, ...told } = outcome;
  if (told.problem !== null) {
    log.note(told.problem);
  }
  const { bytes, sha256 } = log.close();
  const guard = guardRecord(calls, clean, evidence);
  const handback = { ...told, skipped, guard, log: { path: AGENT_LOG_PATH, bytes, sha256 } };
  return { handback, checkout };
}

async function runChain(job: Job, evidence: string, skipped: SkippedAgent[]): Promise<Outcome> {
  const { task, workspace, log } = job;
  const setups: Setup[] = [];
  let site: Site | null = null;
  try {
    for (const link of task.chain) {
      const absence = absenceOf(link, workspace.env);
      if (absence === null) {
        site ??= await prepareSite(job, setups);
        if (workspace.signal.aborted) {
          return CANCELLED;
        }
        const session = await runSession(link, job, site);
        const outcome = await outcomeOf(link.name, session, job, { ...site, evidence });
        if (session.execution.exit_code !== NOT_FOUND || hasWorked(outcome)) {
          return outcome;
        }
      }
      const reason = absence ?? NO_COMMAND;
      skipped.push({ agent: link.name, reason });
      log.note(`Skipped ${link.name}. ${reason}`);
    }
    return NO_AGENT;
  } finally {
    for (const setup of setups) {
      await setup.end();
    }
  }
}

function hasWorked({ result, change, cost_usd }: Outcome): boolean {
  return result !== null || cost_usd !== null || change.files.length > 0 || change.refusal !== null;
}
