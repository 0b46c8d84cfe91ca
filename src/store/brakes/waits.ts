import type { Selectable } from "kysely";
import {
  type Candidate,
  candidateSchema,
  type WaitReason,
  waitReasonSchema,
} from "../../model/brakes/admission.js";
import type { Db, Tables } from "../tables.js";
import { json } from "../values.js";

export interface StoredWait extends Selectable<Tables["agent_waits"]> {
  candidate: Candidate;
  reasons: WaitReason[];
}

export type WaitKey = Pick<StoredWait, "repository_id" | "unit_number" | "operator">;

/** Longest first. */
export async function waitsOf(db: Db, repositoryId: number): Promise<StoredWait[]> {
  const rows = await db
    .selectFrom("agent_waits")
    .selectAll()
    .where("repository_id", "=", repositoryId)
    .orderBy("place")
    .execute();
  return rows.map((row) => ({
    ...row,
    candidate: candidateSchema.parse(row.candidate),
    reasons: waitReasonSchema.array().parse(row.reasons),
  }));
}

/** One that waits already keeps its place. */
export async function keepWait(db: Db, wait: Omit<StoredWait, "place">): Promise<void> {
  const { repository_id, unit_number, operator, since, in_line, needs_usd, called_at } = wait;
  const changes = {
    subject: json(wait.subject),
    candidate: json(wait.candidate),
    reasons: json(wait.reasons),
    in_line,
    needs_usd,
    called_at,
  };
  await db
    .insertInto("agent_waits")
    .values({ repository_id, unit_number, operator, since, ...changes })
    .onConflict((conflict) =>
      conflict.columns(["repository_id", "unit_number", "operator"]).doUpdateSet(changes),
    )
    .execute();
}

export async function isWaiting(db: Db, key: WaitKey): Promise<boolean> {
  const { repository_id, unit_number, operator } = key;
  const row = await db
    .selectFrom("agent_waits")
    .select("place")
    .where((wait) => wait.and({ repository_id, unit_number, operator }))
    .executeTakeFirst();
  return row !== undefined;
}

export async function removeWait(db: Db, key: WaitKey): Promise<void> {
  const { repository_id, unit_number, operator } = key;
  await db
    .deleteFrom("agent_waits")
    .where((wait) => wait.and({ repository_id, unit_number, operator }))
    .execute();
}
