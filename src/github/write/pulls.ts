import { z } from "zod";
import type { RepositoryApi } from "../client.js";
import { unless } from "../errors.js";

export interface PullLink {
  number: number;
  url: string;
}

const pullLinkSchema = z
  .object({ number: z.number(), html_url: z.string() })
  .transform(({ number, html_url }): PullLink => ({ number, url: html_url }));

const objectSchema = z.object({ sha: z.string() });

export async function findOpenPull(api: RepositoryApi, branch: string): Promise<PullLink | null> {
  const head = `${api.at.owner}:${branch}`;
  const { data } = await api.octokit.rest.pulls.list({ ...api.at, head, state: "open" });
  return z.array(pullLinkSchema).parse(data)[0] ?? null;
}

export async function createPull(
  api: RepositoryApi,
  pull: { title: string; body: string; head: string; base: string },
): Promise<PullLink> {
  const { data } = await api.octokit.rest.pulls.create({ ...api.at, ...pull });
  return pullLinkSchema.parse(data);
}

/** Safe to repeat: git names a tree by its content. */
export async function createTree(
  api: RepositoryApi,
  baseTree: string,
  files: Record<string, string | Buffer>,
): Promise<string> {
  const { git } = api.octokit.rest;
  const tree = [];
  for (const [path, content] of Object.entries(files)) {
    const encoded = { content: Buffer.from(content).toString("base64"), encoding: "base64" };
    const { sha } = objectSchema.parse((await git.createBlob({ ...api.at, ...encoded })).data);
    tree.push({ path, mode: "100644", type: "blob", sha } as const);
  }
  const { data } = await git.createTree({ ...api.at, base_tree: baseTree, tree });
  return objectSchema.parse(data).sha;
}

/** The tree at the tip of a branch, or null when there is no such branch. */
export async function treeOfBranch(api: RepositoryApi, branch: string): Promise<string | null> {
  const { git } = api.octokit.rest;
  const ref = await unless([404], git.getRef({ ...api.at, ref: `heads/${branch}` }));
  if (ref === null) {
    return null;
  }
  const { sha } = z.object({ object: objectSchema }).parse(ref.data).object;
  const { data } = await git.getCommit({ ...api.at, commit_sha: sha });
  return z.object({ tree: objectSchema }).parse(data).tree.sha;
}

export async function createBranch(
  api: RepositoryApi,
  branch: string,
  { message, tree, parent }: { message: string; tree: string; parent: string },
): Promise<void> {
  const { git } = api.octokit.rest;
  const { data } = await git.createCommit({ ...api.at, message, tree, parents: [parent] });
  await git.createRef({
    ...api.at,
    ref: `refs/heads/${branch}`,
    sha: objectSchema.parse(data).sha,
  });
}
