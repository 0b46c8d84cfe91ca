import { z } from "zod";
import type { LedgerHead } from "../../model/ledger.js";
import type { Db } from "../tables.js";
import { json } from "../values.js";

export interface StoredDecision<Decision = unknown> {
  /** The commit that was judged; null for an issue. */
  commit: string | null;
  /** Of all that makes one decision differ from another. */
  digest: string;
  verdict: string;
  decision: Decision;
  /** Its place in the ledger. */
  entry: LedgerHead;
}

const entrySchema = z.object({ sequence: z.number(), hash: z.string() });

/** Null too when an older release stored another shape: the subject is then simply judged anew. */
export async function findDecision<Decision>(
  db: Db,
  repositoryId: number,
  subject: string,
  schema: z.ZodType<Decision>,
): Promise<StoredDecision<Decision> | null> {
  const row = await db
    .selectFrom("decisions")
    .select(["commit", "digest", "verdict", "decision", "entry"])
    .where("repository_id", "=", repositoryId)
    .where("subject", "=", subject)
    .executeTakeFirst();
  const parsed = schema.safeParse(row?.decision);
  if (row === undefined || !parsed.success) {
    return null;
  }
  return { ...row, decision: parsed.data, entry: entrySchema.parse(row.entry) };
}

export async function keepDecision(
  db: Db,
  repositoryId: number,
  subject: string,
  stored: StoredDecision,
): Promise<void> {
  const values = { ...stored, decision: json(stored.decision), entry: json(stored.entry) };
  await db
    .insertInto("decisions")
    .values({ repository_id: repositoryId, subject, ...values })
    .onConflict((conflict) => conflict.columns(["repository_id", "subject"]).doUpdateSet(values))
    .execute();
}

export async function forgetDecision(db: Db, repositoryId: number, subject: string): Promise<void> {
  await db
    .deleteFrom("decisions")
    .where("repository_id", "=", repositoryId)
    .where("subject", "=", subject)
    .execute();
}
