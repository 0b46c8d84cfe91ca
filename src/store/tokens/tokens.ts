import type { Token } from "../../model/token.js";
import type { Db } from "../tables.js";

const COLUMNS = ["name", "role", "repository_ids", "created_at", "last_used_at"] as const;

/** False when the name is taken. */
export async function keepToken(db: Db, token: Token, secretHash: string): Promise<boolean> {
  const kept = await db
    .insertInto("api_tokens")
    .values({
      ...token,
      secret_hash: secretHash,
      repository_ids: token.repository_ids && JSON.stringify(token.repository_ids),
    })
    .onConflict((conflict) => conflict.column("name").doNothing())
    .returning("name")
    .executeTakeFirst();
  return kept !== undefined;
}

export async function findToken(db: Db, secretHash: string): Promise<Token | null> {
  const found = db.selectFrom("api_tokens").select(COLUMNS).where("secret_hash", "=", secretHash);
  return (await found.executeTakeFirst()) ?? null;
}

export function listTokens(db: Db): Promise<Token[]> {
  return db.selectFrom("api_tokens").select(COLUMNS).orderBy("name").execute();
}

export async function noteTokenUse(db: Db, name: string, at: string): Promise<void> {
  await db.updateTable("api_tokens").set({ last_used_at: at }).where("name", "=", name).execute();
}

/** False when there is no such token. */
export async function deleteToken(db: Db, name: string): Promise<boolean> {
  const result = await db.deleteFrom("api_tokens").where("name", "=", name).executeTakeFirst();
  return result.numDeletedRows > 0n;
}
