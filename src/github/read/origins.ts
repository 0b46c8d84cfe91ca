import { z } from "zod";
import type { RepositoryApi } from "../client.js";
import { nodesOf, queryRepository } from "../graphql.js";
import { timeSchema } from "../time.js";

const COMMITS_IN_A_CALL = 50;

const ORIGIN = `... on Commit {
  oid url author { name }
  associatedPullRequests(first: 10) { nodes {
    number title url headRefOid baseRefName mergedAt mergeCommit { oid } mergedBy { login }
  } }
}`;

const loginSchema = z.object({ login: z.string() }).nullable();

const pullSchema = z
  .object({
    number: z.number(),
    title: z.string(),
    url: z.string(),
    headRefOid: z.string(),
    baseRefName: z.string(),
    mergedAt: timeSchema.nullable(),
    mergeCommit: z.object({ oid: z.string() }).nullable(),
    mergedBy: loginSchema,
  })
  .transform((pull) => ({
    number: pull.number,
    title: pull.title,
    url: pull.url,
    head: pull.headRefOid,
    base_ref: pull.baseRefName,
    merged_at: pull.mergedAt,
    merge_commit: pull.mergeCommit?.oid ?? null,
    merged_by: pull.mergedBy?.login ?? null,
  }));

const originSchema = z
  .object({
    oid: z.string(),
    url: z.string(),
    author: z.object({ name: z.string().nullable() }).nullable(),
    associatedPullRequests: nodesOf(pullSchema).nullable(),
  })
  .transform(({ oid, url, author, associatedPullRequests }) => ({
    commit: oid,
    url,
    author: author?.name ?? null,
    pulls: associatedPullRequests ?? [],
  }));
export type Origin = z.output<typeof originSchema>;

/** The pull requests that each of these commits came with. */
export async function readOrigins(
  api: RepositoryApi,
  commits: readonly string[],
): Promise<Origin[]> {
  const origins: Origin[] = [];
  for (let start = 0; start < commits.length; start += COMMITS_IN_A_CALL) {
    const lookups = commits
      .slice(start, start + COMMITS_IN_A_CALL)
      .map((commit, index) => `c${index}: object(oid: ${JSON.stringify(commit)}) { ${ORIGIN} }`);
    const reply = await queryRepository(api, {
      name: "Origins",
      selection: lookups.join(" "),
      schema: z.record(z.string(), originSchema.nullable()),
    });
    origins.push(...Object.values(reply).filter((origin) => origin !== null));
  }
  return origins;
}
