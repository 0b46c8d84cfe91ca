import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { codeBlock } from "../../markdown/text.js";
import type { AgentTask } from "../../model/agent/task.js";
import { AGENT_RESULT_PATH } from "../../model/config/paths.js";
import { logExcerpt } from "../../rules/status/excerpt.js";
import type { CheckLog } from "../log/check-log.js";
import { runSetup, type Setup } from "../setup.js";
import type { Workspace } from "../workspace.js";
import type { Baseline } from "./change/capture.js";
import { PrivateRepository } from "./change/repository.js";
import { readTreeState } from "./change/touched.js";
import { requireOwnCommit } from "./checkout.js";
import { postGuard } from "./guard.js";
import { agentEnvironment, type Key } from "./keys.js";

/** More than a model reads with care. */
const DIFF_CHARACTERS = 400_000;

/** What one task runs with. Its workspace's `scratch` is outside the checkout. */
export interface Job {
  task: AgentTask;
  commit: string;
  workspace: Workspace;
  keys: Key[];
  guardBundle: string | undefined;
  log: CheckLog;
}

/** Where an agent works. */
export interface Site {
  root: string;
  briefFile: string;
  guard: string;
  baseline: Baseline;
}

/** Makes all ready for an agent. It adds to `setups`, which the caller must end. */
export async function prepareSite(job: Job, setups: Setup[]): Promise<Site> {
  const { task, commit, workspace } = job;
  const { scratch, secrets } = workspace;
  const repository = await PrivateRepository.of(workspace.root, commit, join(scratch, "git"));
  const diff = await diffSection(task, repository);
  const root = task.operator === "Review" ? join(scratch, "review") : workspace.root;
  mkdirSync(root, { recursive: true });

  for (const command of task.operator === "Implement" ? task.setup : []) {
    setups.push(await setUp(command, job));
  }
  const briefFile = join(scratch, "brief.md");
  const brief = [task.brief, ...setups.flatMap(failureSection), ...diff];
  writeFileSync(briefFile, brief.join("\n\n"));
  const post = { bundle: job.guardBundle, root, folder: join(scratch, "guard") };
  const guard = postGuard(task, secrets.policy, post);
  rmSync(join(root, AGENT_RESULT_PATH), { force: true, recursive: true });
  const baseline = { repository, state: await readTreeState(repository) };
  return { root, briefFile, guard, baseline };
}

function setUp(command: string, { workspace, keys, log }: Job): Promise<Setup> {
  log.note(`Setup: ${command}`);
  const keyless = { ...workspace, env: agentEnvironment(workspace.env, keys, []) };
  return runSetup(command, [], keyless, (text) => log.write(Buffer.from(text)));
}

/** The agent starts all the same: an earlier attempt may have broken it, and this one can mend it. */
function failureSection({ failure }: Setup): string[] {
  return failure === null
    ? []
    : ["## The project's setup failed", codeBlock(logExcerpt(failure.log.toString("utf8")))];
}

async function diffSection({ diff }: AgentTask, repository: PrivateRepository): Promise<string[]> {
  if (diff === null) {
    return [];
  }
  await requireOwnCommit(repository.root, diff.base);
  await requireOwnCommit(repository.root, diff.head);
  const patch = await repository.git(["diff", `${diff.base}...${diff.head}`, "--"]);
  const isCut = patch.length > DIFF_CHARACTERS;
  const limit = DIFF_CHARACTERS.toLocaleString("en");
  return [
    "## The diff",
    ...(isCut ? [`Only its first ${limit} characters are shown. Say so in your answer.`] : []),
    // Last and unquoted, so that it reaches the agent byte for byte.
    patch.slice(0, DIFF_CHARACTERS),
  ];
}
