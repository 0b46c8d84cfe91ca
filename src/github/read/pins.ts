import { z } from "zod";
import type { RepositoryApi } from "../client.js";
import { queryRepository } from "../graphql.js";

const MOST_PINS = 3;

const issueSchema = z
  .object({
    title: z.string(),
    body: z.string(),
    closed: z.boolean(),
    isPinned: z.boolean().nullable(),
  })
  .transform(({ isPinned, ...issue }) => ({ ...issue, pinned: isPinned === true }));

export interface PinReading {
  has_issues: boolean;
  has_free_pin: boolean;
  /** Null when it was deleted or transferred. */
  issue: z.output<typeof issueSchema> | null;
}

/** An issue that should be pinned, if there is one yet, and whether there is room for it. */
export async function readPins(api: RepositoryApi, number: number | null): Promise<PinReading> {
  const reply = await queryRepository(
    api,
    {
      name: "Pins",
      parameters: "$number: Int! $known: Boolean!",
      selection: `hasIssuesEnabled pinnedIssues(first: ${MOST_PINS}) { totalCount }
        issue(number: $number) @include(if: $known) { title body closed isPinned }`,
      schema: z.object({
        hasIssuesEnabled: z.boolean(),
        pinnedIssues: z.object({ totalCount: z.number() }).nullable(),
        issue: issueSchema.nullish(),
      }),
    },
    { number: number ?? 0, known: number !== null },
  );
  return {
    has_issues: reply.hasIssuesEnabled,
    has_free_pin: (reply.pinnedIssues?.totalCount ?? 0) < MOST_PINS,
    issue: reply.issue ?? null,
  };
}
