import { type Selectable, sql } from "kysely";
import { PEOPLE_KINDS } from "../../model/records/labels.js";
import { type JudgedRecord, judgedRecordSchema } from "../../model/records/record.js";
import { inThread, type ThreadId } from "../gate/threads.js";
import type { Db, Tables } from "../tables.js";
import { json } from "../values.js";

type Row = Selectable<Tables["records"]>;

export interface StoredRecord extends Omit<Row, keyof ThreadId | "kind" | "verdict"> {
  judged: JudgedRecord | null;
}

export async function findRecord(db: Db, thread: ThreadId): Promise<StoredRecord | null> {
  const row = await db.selectFrom("records").selectAll().where(inThread(thread)).executeTakeFirst();
  return row ? { ...row, judged: judgedRecordSchema.nullable().parse(row.judged) } : null;
}

export async function updateRecord(
  db: Db,
  thread: ThreadId,
  { judged, ...rest }: Partial<StoredRecord>,
): Promise<void> {
  const changes = {
    ...rest,
    ...(judged !== undefined && {
      kind: judged?.kind ?? null,
      verdict: judged?.verdict ?? null,
      judged: judged && json(judged),
    }),
  };
  await db
    .insertInto("records")
    .values({ ...thread, ...changes })
    .onConflict((conflict) => conflict.columns(["repository_id", "number"]).doUpdateSet(changes))
    .execute();
}

/** Notes issues that have a `record:` label, and gives those of them that were ever judged. */
export async function noteLabelled(db: Db, threads: readonly ThreadId[]): Promise<number[]> {
  const rows = await db
    .insertInto("records")
    .values(threads)
    .onConflict((conflict) =>
      conflict.columns(["repository_id", "number"]).doUpdateSet({ open: true }),
    )
    .returning(["number", "kind"])
    .execute();
  return rows.filter(({ kind }) => kind !== null).map(({ number }) => number);
}

/** The open ones that another policy judged, and those about people if visibility has changed. */
export async function outdatedRecords(
  db: Db,
  repository: { id: number; private: boolean },
  policyDigest: string | null,
): Promise<number[]> {
  const rows = await db
    .selectFrom("records")
    .select("number")
    .where("repository_id", "=", repository.id)
    .where(
      sql<boolean>`(open and policy_digest is distinct from ${policyDigest}::text
        or kind = any(${PEOPLE_KINDS}::text[]) and private <> ${repository.private})`,
    )
    .execute();
  return rows.map(({ number }) => number);
}

/** `was_read` where the issue was a unit or a debug packet before it got its label. */
export async function recordsAboutPeople(
  db: Db,
  repositoryId: number,
): Promise<{ number: number; was_read: boolean }[]> {
  const wasRead = sql<boolean>`exists (
    select from ledger_entries
    where repository_id = records.repository_id and subject = 'issue:' || records.number
      and kind in ('unit_decision', 'packet_decision'))`;
  return db
    .selectFrom("records")
    .select(["number", wasRead.as("was_read")])
    .where("repository_id", "=", repositoryId)
    .where("about_person", "=", true)
    .execute();
}

export interface RecordQuery {
  kind?: string | undefined;
  verdict?: string | undefined;
  before?: number | undefined;
  limit: number;
}

/** Newest first. */
export async function listRecords(
  db: Db,
  repositoryId: number,
  { kind, verdict, before, limit }: RecordQuery,
): Promise<JudgedRecord[]> {
  let query = db
    .selectFrom("records")
    .select("judged")
    .where("repository_id", "=", repositoryId)
    .where("kind", "is not", null);
  query = kind === undefined ? query : query.where("kind", "=", kind);
  query = verdict === undefined ? query : query.where("verdict", "=", verdict);
  query = before === undefined ? query : query.where(sql<boolean>`number < ${before}::bigint`);
  const rows = await query.orderBy("number", "desc").limit(limit).execute();
  return rows.map(({ judged }) => judgedRecordSchema.parse(judged));
}
