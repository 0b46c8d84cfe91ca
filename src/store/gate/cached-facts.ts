import type { Db } from "../tables.js";
import { json, storableText } from "../values.js";

export interface CachedFact {
  value: unknown;
  stored_at: string;
}

export async function findFact(
  db: Db,
  repositoryId: number,
  key: string,
): Promise<CachedFact | null> {
  const fact = await db
    .selectFrom("cached_facts")
    .select(["value", "stored_at"])
    .where("repository_id", "=", repositoryId)
    .where("key", "=", storableText(key))
    .executeTakeFirst();
  return fact ?? null;
}

export async function keepFact(
  db: Db,
  repositoryId: number,
  key: string,
  fact: CachedFact,
): Promise<void> {
  const values = { value: json(fact.value), stored_at: fact.stored_at };
  await db
    .insertInto("cached_facts")
    .values({ repository_id: repositoryId, key: storableText(key), ...values })
    .onConflict((conflict) => conflict.columns(["repository_id", "key"]).doUpdateSet(values))
    .execute();
}

export async function forgetFacts(db: Db, repositoryId: number, keyPrefix: string): Promise<void> {
  await db
    .deleteFrom("cached_facts")
    .where("repository_id", "=", repositoryId)
    .where("key", "^@", keyPrefix)
    .execute();
}

export async function pruneFacts(db: Db, storedBefore: string): Promise<void> {
  await db.deleteFrom("cached_facts").where("stored_at", "<", storedBefore).execute();
}
