import { z } from "zod";
import type { RepositoryApi } from "../client.js";

export interface PullLink {
  number: number;
  url: string;
}

const pullLinkSchema = z
  .object({ number: z.number(), html_url: z.string() })
  .transform(({ number, html_url }): PullLink => ({ number, url: html_url }));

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

/** The branch's open pull request, or one that was closed at this very commit. */
export async function findPullAt(
  api: RepositoryApi,
  { branch, head }: { branch: string; head: string },
): Promise<PullLink | null> {
  const filter = { head: `${api.at.owner}:${branch}`, state: "all" } as const;
  const { data } = await api.octokit.rest.pulls.list({ ...api.at, ...filter });
  const found = data.find((pull) => pull.state === "open" || pull.head.sha === head);
  return found ? pullLinkSchema.parse(found) : null;
}

export async function readPullBody(api: RepositoryApi, number: number): Promise<string> {
  const { data } = await api.octokit.rest.pulls.get({ ...api.at, pull_number: number });
  return z.object({ body: z.string().nullable() }).parse(data).body ?? "";
}

export async function editPullBody(
  api: RepositoryApi,
  number: number,
  body: string,
): Promise<void> {
  await api.octokit.rest.pulls.update({ ...api.at, pull_number: number, body });
}
