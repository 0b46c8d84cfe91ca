import { z } from "zod";
import type { RepositoryApi } from "../client.js";
import { unless } from "../errors.js";

export const objectSchema = z.object({ sha: z.string() });

/** A commit that no branch leads to is seen by nobody, so a second one does no harm. */
export async function createCommit(
  api: RepositoryApi,
  commit: { message: string; tree: string; parents: string[] },
): Promise<string> {
  const { data } = await api.octokit.rest.git.createCommit({ ...api.at, ...commit });
  return objectSchema.parse(data).sha;
}

/** Null when there is no such branch. */
export async function tipOf(api: RepositoryApi, branch: string): Promise<string | null> {
  const ref = await unless(
    [404],
    api.octokit.rest.git.getRef({ ...api.at, ref: `heads/${branch}` }),
  );
  return ref && z.object({ object: objectSchema }).parse(ref.data).object.sha;
}

export async function treeOf(api: RepositoryApi, commit: string): Promise<string> {
  const { data } = await api.octokit.rest.git.getCommit({ ...api.at, commit_sha: commit });
  return z.object({ tree: objectSchema }).parse(data).tree.sha;
}

export async function createBranch(api: RepositoryApi, branch: string, sha: string): Promise<void> {
  await api.octokit.rest.git.createRef({ ...api.at, ref: `refs/heads/${branch}`, sha });
}

/** Never forced: GitHub refuses it if the branch holds a commit that `sha` lacks. */
export async function advanceBranch(
  api: RepositoryApi,
  branch: string,
  sha: string,
): Promise<void> {
  await api.octokit.rest.git.updateRef({ ...api.at, ref: `heads/${branch}`, sha, force: false });
}
