import { z } from "zod";
import { stateReasonSchema } from "../../model/issue.js";
import type { LinkedIssue } from "../../model/thread.js";
import { ACTOR, actorSchema } from "../accounts.js";
import type { RepositoryApi } from "../client.js";
import { nodesOf, queryRepository } from "../graphql.js";
import { timeSchema } from "../time.js";

const BATCH = 50;

export const RELATED = "nodes { number state repository { id } }";

export const ISSUE = `number url title body state stateReason createdAt closedAt lastEditedAt
  author { ${ACTOR} } labels(first: 100) { nodes { name } }
  repository { id } blockedBy(first: 50) { ${RELATED} }`;

const repositorySchema = z.object({ id: z.string() });

/** Null stands for an issue that the App may not see. An Enterprise Server may have no relations. */
export const relatedSchema = z
  .object({
    nodes: z.array(
      z.object({ number: z.number(), state: z.string(), repository: repositorySchema }).nullable(),
    ),
  })
  .transform(({ nodes }) => nodes)
  .default([]);
type Related = z.infer<typeof relatedSchema>;

/** A relation can cross repositories, and the other's number means something else here. */
export function within(
  repository: { id: string },
  related: Related,
): NonNullable<Related[number]>[] {
  return related.flatMap((issue) => (issue?.repository.id === repository.id ? [issue] : []));
}

export const issueNodeSchema = z.object({
  number: z.number(),
  url: z.string(),
  title: z.string(),
  body: z.string(),
  state: z.enum(["OPEN", "CLOSED"]),
  stateReason: z.string().toLowerCase().pipe(stateReasonSchema).nullable(),
  createdAt: timeSchema,
  closedAt: timeSchema.nullable(),
  lastEditedAt: timeSchema.nullable(),
  author: actorSchema,
  labels: nodesOf(z.object({ name: z.string() })),
  repository: repositorySchema,
  blockedBy: relatedSchema,
});

export function toLinkedIssue(node: z.infer<typeof issueNodeSchema>): LinkedIssue {
  const blockers = within(node.repository, node.blockedBy);
  const isBlockedElsewhere = node.blockedBy.some(
    (issue) => issue === null || (issue.state === "OPEN" && !blockers.includes(issue)),
  );
  return {
    number: node.number,
    url: node.url,
    title: node.title,
    body: node.body,
    state: node.state === "OPEN" ? "open" : "closed",
    state_reason: node.stateReason,
    labels: node.labels.map(({ name }) => name),
    author: node.author,
    created_at: node.createdAt,
    closed_at: node.closedAt,
    edited_at: node.lastEditedAt,
    blocked_by: blockers.map(({ number, state }) => ({ number, open: state === "OPEN" })),
    ...(isBlockedElsewhere && { blocked_elsewhere: true }),
  };
}

/** What a `#number` turned out to be. A dependency may be a pull request. */
export type Referenced =
  | { kind: "issue"; open: boolean; issue: LinkedIssue }
  | { kind: "pull"; open: boolean }
  | { kind: "nothing" };

export type References = Map<number, Referenced>;

const referencedSchema: z.ZodType<Referenced> = z.union([
  z.null().transform(() => ({ kind: "nothing" as const })),
  z.object({ closed: z.boolean() }).transform(({ closed }) => ({
    kind: "pull" as const,
    open: !closed,
  })),
  issueNodeSchema.transform((node) => ({
    kind: "issue" as const,
    open: node.state === "OPEN",
    issue: toLinkedIssue(node),
  })),
]);

/** A selection that looks up as many of these numbers as fit one query. */
export function lookUp(numbers: readonly number[]): string {
  const lookups = numbers.slice(0, BATCH).map((number) => {
    return `ref${number}: issueOrPullRequest(number: ${number}) {
      ... on Issue { ${ISSUE} } ... on PullRequest { closed }
    }`;
  });
  return lookups.join(" ");
}

export function toReferences(reply: Record<string, unknown>): References {
  const references: References = new Map();
  for (const [alias, node] of Object.entries(reply)) {
    const number = /^ref(?<number>\d+)$/.exec(alias)?.groups?.number;
    if (number !== undefined) {
      references.set(Number(number), referencedSchema.parse(node));
    }
  }
  return references;
}

/** Adds to `references` those of the numbers that it lacks. */
export async function completeReferences(
  api: RepositoryApi,
  references: References,
  numbers: readonly number[],
): Promise<void> {
  const lacking = [...new Set(numbers)].filter((number) => !references.has(number));
  for (let start = 0; start < lacking.length; start += BATCH) {
    const reply = await queryRepository(api, {
      name: "References",
      selection: lookUp(lacking.slice(start)),
      schema: z.looseObject({}),
    });
    for (const [number, referenced] of toReferences(reply)) {
      references.set(number, referenced);
    }
  }
}

/** A dependency that can't be found is not done. */
export function isOpen(references: References, number: number): boolean {
  const referenced = references.get(number);
  return referenced === undefined || referenced.kind === "nothing" || referenced.open;
}

/** Null for a pull request, and for a number that names nothing or was not read. */
export function referencedIssue(references: References, number: number): LinkedIssue | null {
  const referenced = references.get(number);
  return referenced?.kind === "issue" ? referenced.issue : null;
}
