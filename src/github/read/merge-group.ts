import { z } from "zod";
import type { CommitChecks } from "../../model/thread.js";
import type { RepositoryApi } from "../client.js";
import { nodesOf, queryRepository } from "../graphql.js";
import { COMMIT_CHECKS, checksNodeSchema, toCommitChecks } from "./checks.js";
import { STANDING, type Standing, toStanding } from "./policy-files.js";

const objectSchema = z.object({ oid: z.string() });

const entrySchema = z.object({
  position: z.number(),
  headCommit: objectSchema.nullable(),
  pullRequest: z.object({ number: z.number() }).nullable(),
});

export interface GroupReading {
  standing: Standing;
  /** The tip of the branch that the queue merges into. */
  base: string;
  checks: CommitChecks;
  /** The pull requests that this commit would merge: its own, and all ahead of it. */
  members: number[];
}

/** Null when the queue holds no such group. The webhook names no pull request; the queue does. */
export async function readMergeGroup(
  api: RepositoryApi,
  { head, base_ref }: { head: string; base_ref: string },
): Promise<GroupReading | null> {
  const reply = await queryRepository(
    api,
    {
      name: "MergeGroup",
      parameters: "$head: GitObjectID! $branch: String! $ref: String! $app: Int!",
      selection: `${STANDING} head: object(oid: $head) { ${COMMIT_CHECKS} }
        base: ref(qualifiedName: $ref) { target { oid } }
        mergeQueue(branch: $branch) { entries(first: 100) { nodes {
          position headCommit { oid } pullRequest { number }
        } } }`,
      schema: z.looseObject({
        head: checksNodeSchema.nullable(),
        base: z.object({ target: objectSchema }).nullable(),
        mergeQueue: z.object({ entries: nodesOf(entrySchema) }).nullable(),
      }),
    },
    { head, branch: base_ref, ref: `refs/heads/${base_ref}`, app: api.appId },
  );
  const entries = reply.mergeQueue?.entries ?? [];
  const last = entries.findLast((entry) => entry.headCommit?.oid === head);
  if (last === undefined || reply.head === null || reply.base === null) {
    return null;
  }
  const members = entries
    .filter((entry) => entry.position <= last.position)
    .flatMap((entry) => (entry.pullRequest ? [entry.pullRequest.number] : []));
  const checks = await toCommitChecks(api, reply.head);
  return { standing: toStanding(reply), base: reply.base.target.oid, checks, members };
}
