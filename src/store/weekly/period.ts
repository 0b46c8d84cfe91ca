import { sql } from "kysely";
import { type LedgerEntry, ledgerEntrySchema } from "../../model/ledger.js";
import type { WaitingPull } from "../../rules/weekly/facts.js";
import type { Landing } from "../frontier/landings.js";
import { WORK_KINDS } from "../gate/links.js";
import type { Db } from "../tables.js";

/** An entry's body is canonical JSON, where a quotation mark inside a value is always escaped. */
const ENTRY_TIME = sql<string>`substring(body from '"at":"([^"]+)"')::timestamptz`;

/** Oldest first. */
export async function entriesOfKind(
  db: Db,
  repositoryId: number,
  kind: string,
  filter: { since: string } | { subjects: readonly string[] },
): Promise<LedgerEntry[]> {
  const rows = await db
    .selectFrom("ledger_entries")
    .select("body")
    .where((row) => row.and({ repository_id: repositoryId, kind }))
    .where(
      "since" in filter
        ? sql<boolean>`${ENTRY_TIME} >= ${filter.since}`
        : sql<boolean>`subject = any(${filter.subjects}::text[])`,
    )
    .orderBy("sequence")
    .execute();
  return rows.map(({ body }) => ledgerEntrySchema.parse(JSON.parse(body)));
}

/** The inputs of the decisions of one kind that are still their subject's present one. */
export async function standingInputs(
  db: Db,
  repositoryId: number,
  kind: string,
): Promise<unknown[]> {
  const { rows } = await sql<{ body: string }>`
    select ledger_documents.body
    from decisions
    join ledger_entries on ledger_entries.repository_id = decisions.repository_id
      and sequence = (entry ->> 'sequence')::bigint
    join ledger_documents
      on ledger_documents.digest = substring(ledger_entries.body from '"input_digest":"([^"]+)"')
    where decisions.repository_id = ${repositoryId} and kind = ${kind}
    order by sequence`.execute(db);
  return rows.map(({ body }) => JSON.parse(body));
}

/** All that reached the default branch, oldest first. */
export function landingsSince(db: Db, repositoryId: number, since: string): Promise<Landing[]> {
  return db
    .selectFrom("landings")
    .selectAll()
    .where("repository_id", "=", repositoryId)
    .where("at", ">=", since)
    .orderBy("at")
    .orderBy("pull")
    .execute();
}

export function pullActivity(
  db: Db,
  repositoryId: number,
): Promise<Omit<WaitingPull, "verdict">[]> {
  return db
    .selectFrom("pulls")
    .select(["number", "title", "activity_at"])
    .where((row) => row.and({ repository_id: repositoryId, state: "open" }))
    .orderBy("number")
    .execute();
}

/** For each unit that has pull requests, the last activity on any of them. */
export function unitActivity(
  db: Db,
  repositoryId: number,
): Promise<{ number: number; at: string }[]> {
  return db
    .selectFrom("links")
    .innerJoin("pulls", (join) =>
      join.onRef("pulls.repository_id", "=", "links.repository_id").onRef("number", "=", "source"),
    )
    .select(["target as number", sql<string>`max(activity_at)`.as("at")])
    .where("links.repository_id", "=", repositoryId)
    .where("kind", "in", WORK_KINDS)
    .groupBy("target")
    .execute();
}
