import { z } from "zod";
import { statusSchema } from "../../model/status.js";
import type { Reading } from "../../rules/frontier/blame.js";
import type { AdoptedResult } from "../../rules/frontier/proofs.js";
import type { Db } from "../tables.js";

/** A failure older than this many readings is no longer traced to its commit. */
const READINGS_TRACED = 200;

export interface EndpointIn {
  repository_id: number;
  endpoint_id: string;
}

const outcomeSchema = z.object({ result: z.object({ status: statusSchema }).nullable() });

/** An endpoint's runs for a subject, newest first, with when each was planned. */
export async function runReadings(
  db: Db,
  { repository_id, endpoint_id }: EndpointIn,
  subject: string,
): Promise<(Reading & { planned_at: string })[]> {
  const rows = await db
    .selectFrom("evidence")
    .innerJoin("runs", "runs.run_id", "evidence.run_id")
    .select(["evidence.commit", "outcome", "runs.created_at as planned_at"])
    .where("evidence.repository_id", "=", repository_id)
    .where("evidence.subject", "=", subject)
    .where("endpoint_id", "=", endpoint_id)
    .orderBy("evidence.sequence", "desc")
    .limit(READINGS_TRACED)
    .execute();
  return rows.map(({ outcome, ...row }) => ({
    ...row,
    status: outcomeSchema.nullable().parse(outcome)?.result?.status ?? null,
  }));
}

export async function keepAdopted(db: Db, of: EndpointIn, result: AdoptedResult): Promise<void> {
  await db
    .insertInto("adopted_results")
    .values({ ...of, ...result })
    .execute();
}

const ADOPTED = [
  "commit",
  "definition_digest",
  "status",
  "conclusion",
  "url",
  "completed_at",
] as const;

/** Newest first. */
export function adoptedReadings(db: Db, of: EndpointIn): Promise<AdoptedResult[]> {
  return db
    .selectFrom("adopted_results")
    .select(ADOPTED)
    .where((row) => row.and(of))
    .orderBy("sequence", "desc")
    .limit(READINGS_TRACED)
    .execute();
}

/** By endpoint. */
export async function latestAdopted(
  db: Db,
  repositoryId: number,
): Promise<Map<string, AdoptedResult>> {
  const rows = await db
    .selectFrom("adopted_results")
    .distinctOn("endpoint_id")
    .select(["endpoint_id", ...ADOPTED])
    .where("repository_id", "=", repositoryId)
    .orderBy("endpoint_id")
    .orderBy("sequence", "desc")
    .execute();
  return new Map(rows.map(({ endpoint_id, ...result }) => [endpoint_id, result]));
}
