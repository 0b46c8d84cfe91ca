import { type RawBuilder, type Selectable, sql } from "kysely";
import type { Person } from "../../model/person.js";
import type { Token } from "../../model/token.js";
import type { Viewer } from "../../model/viewer.js";
import type { Db, Tables } from "../tables.js";
import { storableText } from "../values.js";

/** False when the name is taken. */
export async function keepToken(db: Db, token: Token, secretHash: string): Promise<boolean> {
  const { maker, ...columns } = token;
  const kept = await db
    .insertInto("api_tokens")
    .values({
      ...columns,
      secret_hash: secretHash,
      repository_ids: token.repository_ids && JSON.stringify(token.repository_ids),
      maker_id: maker?.id ?? null,
      maker_login: maker?.login ?? null,
    })
    .onConflict((conflict) => conflict.column("name").doNothing())
    .returning("name")
    .executeTakeFirst();
  return kept !== undefined;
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

/** False when the viewer has no such token. */
export async function deleteToken(db: Db, name: string, viewer: Viewer): Promise<boolean> {
  const result = await db
    .deleteFrom("api_tokens")
    .where("name", "=", storableText(name))
    .where(madeBy(viewer))
    .executeTakeFirst();
  return result.numDeletedRows > 0n;
}

function madeBy({ kind, name, person }: Viewer): RawBuilder<boolean> {
  if (kind === "token") {
    return sql`starts_with(name, ${`${name}/`})`;
  }
  return kind === "admin" ? sql`true` : sql`maker_id = ${person?.id ?? null}`;
}

function tokenOf(row: Selectable<Tables["api_tokens"]>): Token {
  const { maker_id: id, maker_login: login } = row;
  const { name, role, repository_ids, parent, created_at, last_used_at } = row;
  const maker = id === null || login === null ? null : { id, login, is_bot: false };
  return { name, role, repository_ids, maker, parent, created_at, last_used_at };
}
