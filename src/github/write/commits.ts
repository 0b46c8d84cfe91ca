import { isUtf8 } from "node:buffer";
import { z } from "zod";
import { fileModeSchema } from "../../model/agent/handback.js";
import type { TreeEntry } from "../../model/gate/change.js";
import type { TreeEdit } from "../../model/tree-edit.js";
import type { RepositoryApi } from "../client.js";
import { unless } from "../errors.js";

/** Text up to this size travels inside the tree's call, and so costs no call of its own. */
const INLINE_BYTES = 32 * 1024;

const objectSchema = z.object({ sha: z.string() });

/** Safe to repeat: git names a tree by its content. */
export async function createTree(
  api: RepositoryApi,
  baseTree: string,
  edits: readonly TreeEdit[],
  /** Files whose blobs the repository has already. */
  known: readonly TreeEntry[] = [],
): Promise<string> {
  const tree = [];
  for (const { path, mode, sha } of known) {
    tree.push({ path, mode: fileModeSchema.parse(mode), type: "blob", sha } as const);
  }
  for (const { path, file } of edits) {
    const blob = file === null ? { sha: null } : await blobOf(api, file.content);
    tree.push({ path, mode: file?.mode ?? "100644", type: "blob", ...blob } as const);
  }
  const { data } = await api.octokit.rest.git.createTree({ ...api.at, base_tree: baseTree, tree });
  return objectSchema.parse(data).sha;
}

async function blobOf(
  api: RepositoryApi,
  bytes: Buffer,
): Promise<{ sha: string } | { content: string }> {
  if (bytes.length > 0 && bytes.length <= INLINE_BYTES && isUtf8(bytes) && !bytes.includes(0)) {
    return { content: bytes.toString("utf8") };
  }
  const encoded = { content: bytes.toString("base64"), encoding: "base64" };
  const { data } = await api.octokit.rest.git.createBlob({ ...api.at, ...encoded });
  return objectSchema.parse(data);
}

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
