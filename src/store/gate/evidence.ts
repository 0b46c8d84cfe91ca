import { type SelectQueryBuilder, sql } from "kysely";
import { z } from "zod";
import { definitionDigest } from "../../model/config/lookup.js";
import {
  type Evidence,
  type KeyedEndpoint,
  NO_OUTCOME,
  type Outcome,
  outcomeSchema,
} from "../../model/evidence.js";
import { type Annotation, annotationSchema } from "../../model/result.js";
import type { Db, Tables } from "../tables.js";
import { json } from "../values.js";
import type { EvidenceState } from "./tables.js";

export interface Attempt {
  run_id: string;
  attempt: number;
}

/** Evidence exists from the moment that its run is planned, so nothing is dispatched twice. */
export async function expectEvidence(
  db: Db,
  run: { repository_id: number; subject: string; run_id: string; commit: string },
  endpoints: readonly KeyedEndpoint[],
): Promise<void> {
  const rows = endpoints.map(({ target, key }) => ({
    ...run,
    attempt: 1,
    endpoint_id: target.endpoint.endpoint_id,
    key,
    definition_digest: definitionDigest(target),
    state: "running" as const,
  }));
  if (rows.length > 0) {
    await db.insertInto("evidence").values(rows).execute();
  }
}

/** By endpoint: an attempt's keys, and whether its subject has no later evidence for another commit. */
export async function standingKeys(
  db: Db,
  { run_id, attempt }: Attempt,
): Promise<Map<string, { key: string; is_latest: boolean }>> {
  const { rows } = await sql<{ endpoint_id: string; key: string; is_latest: boolean }>`
    select endpoint_id, key, not exists (
      select from evidence as later
      where later.repository_id = own.repository_id and later.subject = own.subject
        and later.endpoint_id = own.endpoint_id and later.sequence > own.sequence
        and later.commit <> own.commit
    ) as is_latest
    from evidence as own
    where run_id = ${run_id} and attempt = ${attempt} and reused_from is null`.execute(db);
  return new Map(rows.map(({ endpoint_id, ...standing }) => [endpoint_id, standing]));
}

/** Someone ran the workflow again: the same endpoints are expected once more. */
export async function expectAttempt(db: Db, { run_id, attempt }: Attempt): Promise<void> {
  await sql`
    insert into evidence
      (repository_id, subject, run_id, attempt, endpoint_id, key, definition_digest, commit, state)
    select
      repository_id, subject, run_id, ${attempt}, endpoint_id, key, definition_digest, commit, 'running'
    from evidence
    where run_id = ${run_id} and attempt = 1 and reused_from is null`.execute(db);
}

/** Lets evidence stand for another commit that has the same key. */
export async function reuseEvidence(
  db: Db,
  source: Evidence,
  target: { subject: string; commit: string },
): Promise<void> {
  await sql`
    insert into evidence (
      subject, commit, reused_from,
      repository_id, run_id, attempt, endpoint_id, key, definition_digest, state, outcome, passed_tests
    )
    select
      ${target.subject}, ${target.commit}, coalesce(reused_from, commit),
      repository_id, run_id, attempt, endpoint_id, key, definition_digest, state, outcome, passed_tests
    from evidence where sequence = ${source.sequence}`.execute(db);
}

export interface Settlement {
  /** Null settles every endpoint of the attempt alike. */
  endpoint_id: string | null;
  state: Exclude<EvidenceState, "running">;
  outcome: Outcome;
  passed_tests?: string[];
  annotations?: Annotation[];
}

export async function settleEvidence(
  db: Db,
  { run_id, attempt }: Attempt,
  { endpoint_id, state, outcome, passed_tests = [], annotations = [] }: Settlement,
): Promise<void> {
  await db
    .updateTable("evidence")
    .set({
      state,
      status: outcome.result?.status ?? null,
      outcome: json(outcome),
      passed_tests: json(passed_tests),
      annotations: json(annotations),
    })
    .where((row) => row.and({ run_id, attempt, endpoint_id: endpoint_id ?? undefined }))
    .execute();
}

type Row = Omit<Evidence, keyof Outcome | "state"> & { state: EvidenceState; outcome: unknown };
type Query = SelectQueryBuilder<Tables, "evidence" | "runs", Row>;

function selectEvidence(db: Db, repositoryId: number): Query {
  return db
    .selectFrom("evidence")
    .innerJoin("runs", "runs.run_id", "evidence.run_id")
    .select([
      "evidence.sequence",
      "evidence.run_id",
      "evidence.attempt",
      "evidence.commit",
      "evidence.state",
      "runs.url as run_url",
      "endpoint_id",
      "key",
      "definition_digest",
      "reused_from",
      "outcome",
    ])
    .where("evidence.repository_id", "=", repositoryId)
    .where("evidence.state", "<>", "superseded");
}

async function toEvidence(query: Query): Promise<Evidence[]> {
  return (await query.execute()).flatMap(({ outcome, state, ...row }) => {
    const parsed = outcomeSchema.parse(outcome ?? NO_OUTCOME);
    return state === "superseded" ? [] : [{ ...row, ...parsed, state }];
  });
}

/** For each of these keys, the newest evidence of each commit that has it. */
export function evidenceByKey(
  db: Db,
  repositoryId: number,
  keys: readonly string[],
): Promise<Evidence[]> {
  return toEvidence(
    selectEvidence(db, repositoryId)
      .distinctOn(["key", "evidence.commit"])
      .where(sql<boolean>`key = any(${keys}::text[])`)
      .orderBy("key")
      .orderBy("evidence.commit")
      .orderBy("evidence.sequence", "desc"),
  );
}

/** One endpoint's evidence for a subject, newest first. */
export function evidenceHistory(
  db: Db,
  repositoryId: number,
  { subject, endpoint_id, limit }: { subject: string; endpoint_id: string; limit: number },
): Promise<Evidence[]> {
  return toEvidence(
    selectEvidence(db, repositoryId)
      .where("evidence.subject", "=", subject)
      .where("endpoint_id", "=", endpoint_id)
      .where("evidence.state", "=", "reported")
      .orderBy("evidence.sequence", "desc")
      .limit(limit),
  );
}

/** The newest evidence of each of these endpoints for a subject. Its cost ignores the history's length. */
export function latestEvidence(
  db: Db,
  repositoryId: number,
  filter: { subject: string; endpoint_ids: readonly string[]; reported: boolean },
): Promise<Evidence[]> {
  const counts = filter.reported ? sql`state = 'reported'` : sql`state <> 'superseded'`;
  const newest = sql<boolean>`evidence.sequence = any(array(
    select (
      select sequence from evidence
      where repository_id = ${repositoryId} and subject = ${filter.subject}
        and endpoint_id = wanted and ${counts}
      order by sequence desc limit 1
    ) from unnest(${filter.endpoint_ids}::text[]) as wanted
  ))`;
  return toEvidence(selectEvidence(db, repositoryId).where(newest).orderBy("endpoint_id"));
}

const detailsSchema = z.object({
  passed_tests: z.array(z.string()),
  annotations: z.array(annotationSchema),
});

/** The bulky parts of a piece of evidence, which few decisions need. */
export async function evidenceDetails(
  db: Db,
  sequence: number,
): Promise<z.infer<typeof detailsSchema>> {
  const row = await db
    .selectFrom("evidence")
    .select(["passed_tests", "annotations"])
    .where("sequence", "=", sequence)
    .executeTakeFirstOrThrow();
  return detailsSchema.parse(row);
}
