import { posix } from "node:path";
import { z } from "zod";
import { WORKFLOW_PATH } from "../../../model/config/paths.js";
import type { Answer, Observations } from "../../../model/doctor/live.js";
import { messageOf } from "../../../model/user-error.js";
import { isRefusal, statusOf } from "../../errors.js";
import { timeSchema } from "../../time.js";
import type { RestApi } from "../repository.js";
import type { Scratch } from "./read.js";

const threadSchema = z.object({
  number: z.number(),
  node_id: z.string(),
  html_url: z.string(),
  created_at: timeSchema,
});
export type Thread = z.infer<typeof threadSchema>;
export const threadsSchema = z.array(threadSchema.extend({ title: z.string() }));

export interface Commit {
  sha: string;
  tree: string;
}

/** For a call whose refusal is an observation, and no fault. */
async function answerTo(call: Promise<{ status: number }>): Promise<Answer> {
  try {
    return { status: (await call).status, message: "" };
  } catch (error) {
    if (!isRefusal(error)) {
      throw error;
    }
    const message = messageOf(error).replace(/ - https:\S+$/, "");
    return { status: statusOf(error) ?? 0, message: message.replace(/\s+/g, " ") };
  }
}

export async function commitFiles(
  { octokit, at }: RestApi,
  parent: Commit,
  files: Record<string, string>,
): Promise<Commit> {
  const { git } = octokit.rest;
  const entries = Object.entries(files).map(
    ([path, content]) => ({ path, content, mode: "100644", type: "blob" }) as const,
  );
  const tree = (await git.createTree({ ...at, base_tree: parent.tree, tree: entries })).data.sha;
  const message = "Try the gate";
  const { data } = await git.createCommit({ ...at, message, tree, parents: [parent.sha] });
  return { sha: data.sha, tree };
}

/** Gives the date of GitHub's reply. */
export async function moveBranch(
  { octokit, at }: RestApi,
  branch: string,
  { sha }: Commit,
): Promise<string> {
  const { headers } = await octokit.rest.git.updateRef({ ...at, ref: `heads/${branch}`, sha });
  return new Date(headers.date ?? Date.now()).toISOString();
}

export async function openIssue(
  { octokit, at }: RestApi,
  fields: { title: string; body: string; labels: string[] },
): Promise<Thread> {
  return threadSchema.parse((await octokit.rest.issues.create({ ...at, ...fields })).data);
}

export async function openPull(
  { octokit, at }: RestApi,
  fields: { title: string; body: string; head: string; base: string },
): Promise<Thread> {
  return threadSchema.parse((await octokit.rest.pulls.create({ ...at, ...fields })).data);
}

/** Gives a way to delete the comment. */
export async function say(
  { octokit, at }: RestApi,
  issue_number: number,
  body: string,
): Promise<() => Promise<unknown>> {
  const { data } = await octokit.rest.issues.createComment({ ...at, issue_number, body });
  return () => octokit.rest.issues.deleteComment({ ...at, comment_id: Number(data.id) });
}

/** A ruleset on one branch, which nobody may bypass. */
export function requireCheck(
  { octokit, at }: RestApi,
  wanted: { name: string; branch: string; check: string; appId: number },
): Promise<Answer> {
  const parameters = {
    required_status_checks: [{ context: wanted.check, integration_id: wanted.appId }],
    strict_required_status_checks_policy: false,
  };
  return answerTo(
    octokit.rest.repos.createRepoRuleset({
      ...at,
      name: wanted.name,
      target: "branch",
      enforcement: "active",
      conditions: { ref_name: { include: [`refs/heads/${wanted.branch}`], exclude: [] } },
      rules: [{ type: "required_status_checks", parameters }],
    }),
  );
}

export function postPassingStatus(
  { octokit, at }: RestApi,
  sha: string,
  context: string,
): Promise<Answer> {
  return answerTo(octokit.rest.repos.createCommitStatus({ ...at, sha, context, state: "success" }));
}

export function tryMerge(
  { octokit, at }: RestApi,
  merge: { pull_number: number; sha: string; merge_method: Scratch["merge_method"] },
): Promise<Answer> {
  return answerTo(octokit.rest.pulls.merge({ ...at, ...merge }));
}

/** None of these can start a check: each has no plan. `absent` names nothing in the repository. */
export async function tryBadDispatches(
  { octokit, at }: RestApi,
  branch: string,
  absent: string,
): Promise<Observations["bad_dispatches"]> {
  const workflow = posix.basename(WORKFLOW_PATH);
  const inputs = { run_id: absent, commit: absent, plan: absent };
  const dispatch = (changes: object): Promise<Answer> =>
    answerTo(
      octokit.rest.actions.createWorkflowDispatch({
        ...at,
        workflow_id: workflow,
        ref: branch,
        inputs,
        ...changes,
      }),
    );
  return {
    input: await dispatch({ inputs: { ...inputs, undeclared: absent } }),
    ref: await dispatch({ ref: `${absent}-absent` }),
    workflow: await dispatch({ workflow_id: `${absent}.yml` }),
  };
}
