import { type RawBuilder, type Selectable, sql } from "kysely";
import type { Person } from "../../model/person.js";
import type { Token } from "../../model/token.js";
import type { Viewer } from "../../model/viewer.js";
import type { Db, Tables } from "../tables.js";
import { inTransaction } from "../transaction.js";
import { storableText } from "../values.js";

export function keepToken(
  db: Db,
  { maker, ...token }: Token,
  { secretHash, parent }: { secretHash: string; parent: string | null },
): Promise<"kept" | "name_taken" | "parent_revoked"> {
  return inTurn(db, async (tx) => {
    const parentRow = tx.selectFrom("api_tokens").select("name").where("name", "=", parent);
    if (parent !== null && (await parentRow.executeTakeFirst()) === undefined) {
      return "parent_revoked";
    }
    const kept = await tx
      .insertInto("api_tokens")
      .values({
        ...token,
        secret_hash: secretHash,
        repository_ids: token.repository_ids && JSON.stringify(token.repository_ids),
        maker_id: maker?.id ?? null,
        maker_login: maker?.login ?? null,
      })
      .onConflict((conflict) => conflict.column("name").doNothing())
      .returning("name")
      .executeTakeFirst();
    return kept === undefined ? "name_taken" : "kept";
  });
}

export async function findToken(db: Db, secretHash: string): Promise<Token | null> {
  const found = db.selectFrom("api_tokens").selectAll().where("secret_hash", "=", secretHash);
  const row = await found.executeTakeFirst();
  return row ? tokenOf(row) : null;
}

export async function listTokens(db: Db, viewer: Viewer): Promise<Token[]> {
  const own = db.selectFrom("api_tokens").selectAll().where(madeBy(viewer));
  return (await own.orderBy("name").execute()).map(tokenOf);
}

export async function noteTokenUse(db: Db, name: string, at: string): Promise<void> {
  await db.updateTable("api_tokens").set({ last_used_at: at }).where("name", "=", name).execute();
}

/** GitHub is asked about a maker by login, which they can change. */
export async function renameMaker(db: Db, { id, login }: Person): Promise<void> {
  const tokens = db.updateTable("api_tokens").set({ maker_login: login });
  await tokens.where("maker_id", "=", id).execute();
}

/** With those that it made. False when the viewer has no such token. */
export function deleteToken(db: Db, name: string, viewer: Viewer): Promise<boolean> {
  return inTurn(db, async (tx) => {
    const tokens = tx.deleteFrom("api_tokens");
    const own = tokens.where("name", "=", storableText(name)).where(madeBy(viewer));
    if ((await own.executeTakeFirst()).numDeletedRows === 0n) {
      return false;
    }
    await tokens.where(madeByToken(name)).execute();
    return true;
  });
}

/** So that a token which is being revoked can't leave a new one behind. */
function inTurn<Result>(db: Db, change: (tx: Db) => Promise<Result>): Promise<Result> {
  return inTransaction(db, async (tx) => {
    await sql`lock table api_tokens in share row exclusive mode`.execute(tx);
    return change(tx);
  });
}

function madeByToken(name: string): RawBuilder<boolean> {
  return sql`starts_with(name, ${`${storableText(name)}/`})`;
}

function madeBy({ kind, name, person }: Viewer): RawBuilder<boolean> {
  if (kind === "token") {
    return madeByToken(name);
  }
  return kind === "admin" ? sql`true` : sql`maker_id = ${person?.id ?? null}`;
}

function tokenOf(row: Selectable<Tables["api_tokens"]>): Token {
  const { maker_id: id, maker_login: login } = row;
  const { name, role, repository_ids, created_at, last_used_at } = row;
  const maker = id === null || login === null ? null : { id, login, is_bot: false };
  return { name, role, repository_ids, maker, created_at, last_used_at };
}
