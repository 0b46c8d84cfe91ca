import { z } from "zod";
import type { Usage } from "../../../model/doctor/live.js";
import type { RepositoryApi } from "../../client.js";
import { unless } from "../../errors.js";
import { nodesOf, queryRepository } from "../../graphql.js";
import { timeSchema } from "../../time.js";
import type { RestApi } from "../repository.js";

const MERGE_METHODS = ["squash", "merge", "rebase"] as const;

export interface Scratch {
  full_name: string;
  node_id: string;
  url: string;
  default_branch: string;
  can_push: boolean;
  is_admin: boolean;
  merge_method: (typeof MERGE_METHODS)[number];
  usage: Usage;
}

const allowed = z.boolean().default(true);
const scratchSchema = z.object({
  full_name: z.string(),
  node_id: z.string(),
  html_url: z.string(),
  default_branch: z.string(),
  archived: z.boolean(),
  stargazers_count: z.number(),
  forks_count: z.number(),
  allow_squash_merge: allowed,
  allow_merge_commit: allowed,
  permissions: z.object({ admin: z.boolean(), push: z.boolean() }),
});

/** Null when the person can't see it. */
export async function readScratch({ octokit, at }: RestApi): Promise<Scratch | null> {
  const reply = await unless([404], octokit.rest.repos.get(at));
  if (reply === null) {
    return null;
  }
  const found = scratchSchema.parse(reply.data);
  const page = { ...at, per_page: 100 };
  const pulls = await octokit.rest.pulls.list(page);
  // An empty repository answers 409.
  const commits = await unless([409], octokit.rest.repos.listCommits(page));
  const methods = {
    squash: found.allow_squash_merge,
    merge: found.allow_merge_commit,
    rebase: true,
  };
  return {
    full_name: found.full_name,
    node_id: found.node_id,
    url: found.html_url,
    default_branch: found.default_branch,
    can_push: found.permissions.push && !found.archived,
    is_admin: found.permissions.admin,
    merge_method: MERGE_METHODS.find((method) => methods[method]) ?? "merge",
    usage: {
      stars: found.stargazers_count,
      forks: found.forks_count,
      open_pulls: pulls.data.length,
      commits: commits?.data.length ?? 0,
    },
  };
}

const checkSchema = z.object({
  id: z.number(),
  conclusion: z.string().nullable(),
  app: z.object({ id: z.number(), slug: z.string() }),
  output: z.object({ title: z.string().nullable(), summary: z.string().nullable() }),
});
export type SeenCheck = z.infer<typeof checkSchema>;

export async function newestCheck(
  { octokit, at }: RestApi,
  ref: string,
  check_name: string,
): Promise<SeenCheck | null> {
  const { data } = await octokit.rest.checks.listForRef({ ...at, ref, check_name });
  const checks = z.array(checkSchema).parse(data.check_runs);
  return checks.sort((a, b) => b.id - a.id)[0] ?? null;
}

const commentSchema = z.object({
  body: z.string(),
  user: z.object({ type: z.string() }).nullable(),
});

/** The text of what Apps have said, oldest first. */
export async function botComments(
  { octokit, at }: RestApi,
  issue_number: number,
): Promise<string[]> {
  const { data } = await octokit.rest.issues.listComments({ ...at, issue_number, per_page: 100 });
  const comments = z.array(commentSchema).parse(data);
  return comments.filter(({ user }) => user?.type === "Bot").map(({ body }) => body);
}

export async function pushListedAt(
  { octokit, at }: RestApi,
  branch: string,
  commit: string,
): Promise<string | null> {
  const { data } = await octokit.rest.repos.listActivities({ ...at, ref: `refs/heads/${branch}` });
  const pushes = z.array(z.object({ after: z.string(), timestamp: timeSchema })).parse(data);
  return pushes.find(({ after }) => after === commit)?.timestamp ?? null;
}

/** GraphQL names an App without `[bot]`. */
export async function hasPinned(api: RepositoryApi, slug: string): Promise<boolean> {
  const pin = z.object({ pinnedBy: z.object({ __typename: z.string(), login: z.string() }) });
  const { pinnedIssues } = await queryRepository(api, {
    name: "WhoPinned",
    selection: "pinnedIssues(first: 3) { nodes { pinnedBy { __typename login } } }",
    schema: z.object({ pinnedIssues: nodesOf(pin) }),
  });
  return pinnedIssues.some(
    ({ pinnedBy }) => pinnedBy.__typename === "Bot" && pinnedBy.login === slug,
  );
}
