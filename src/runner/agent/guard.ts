import { copyFileSync, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { POLICY_VARIABLE } from "../../guard/policy/load.js";
import { writeLock } from "../../guard/state/lock.js";
import { clearLog, type LogEntry, readLog } from "../../guard/state/log.js";
import type { AgentTask } from "../../model/agent/task.js";
import type { SecretsPolicy } from "../../model/config/gate.js";
import { AGENT_RESULT_PATH } from "../../model/config/paths.js";
import { UserError } from "../../model/user-error.js";
import { shellLine } from "../process/command.js";

const READ_ONLY = { must: [], may: [], forbidden: ["**"] };

export interface GuardPost {
  /** The guard's bundle, which lies beside the Action's. */
  bundle: string | undefined;
  /** The folder that the agent works in. */
  root: string;
  /** A private folder outside it. */
  folder: string;
}

/** Locks the work tree to the task, and gives the path of the program that hooks are to call. */
export function postGuard(task: AgentTask, secrets: SecretsPolicy, post: GuardPost): string {
  const { bundle, root, folder } = post;
  if (bundle === undefined || !existsSync(bundle)) {
    throw new UserError(
      "This copy of the Action lacks the guard. Run `proofgate init`, and commit what it writes.",
    );
  }
  mkdirSync(folder, { recursive: true });
  const program = join(folder, "proofgate-guard.cjs");
  copyFileSync(bundle, program);

  // A mode that only logs is for people at a desk.
  const allow = [...task.guard.allow, `Edit(/${AGENT_RESULT_PATH})`];
  const policy = join(folder, "proofgate.yml");
  writeFileSync(
    policy,
    JSON.stringify({ guard: { ...task.guard, mode: "active", allow }, secrets }),
  );

  clearLog(root);
  const scope = task.operator === "Implement" ? task.scope : READ_ONLY;
  writeLock(root, { locked_at: new Date().toISOString(), scope, unit: null });

  // The variables are set here, because a host may keep its own from its hooks.
  const variables = ["PROOFGATE_UNATTENDED=1", `${POLICY_VARIABLE}=${policy}`];
  const line = shellLine(["env", ...variables, process.execPath, program]);
  const hook = join(folder, "proofgate-guard");
  writeFileSync(hook, `#!/bin/sh\nexec ${line} "$@"\n`, { mode: 0o755 });
  return hook;
}

/** The tool calls that the guard judged. A log that the agent has damaged shows none. */
export function guardedCalls(root: string): LogEntry[] {
  try {
    return readLog(root).filter(({ event }) => event === "tool");
  } catch {
    return [];
  }
}
