import { type SelectQueryBuilder, sql } from "kysely";
import type { Viewer } from "../../model/viewer.js";
import type { StoredRepository } from "../gate/repositories.js";
import type { Db, Tables } from "../tables.js";
import { storableText } from "../values.js";

export type Sight = Pick<Viewer, "repository_ids">;

interface Page {
  /** Only repositories with a greater id. */
  after?: number;
  limit?: number;
  /** Also those that the App was taken off, whose history stays. */
  withRemoved?: boolean;
}

/** In the order of their ids. */
export function visibleRepositories(
  db: Db,
  viewer: Sight,
  { after = 0, limit, withRemoved = false }: Page = {},
): Promise<StoredRepository[]> {
  const all = visibleTo(db, viewer).where("id", ">", after).orderBy("id");
  const wanted = withRemoved ? all : all.where("removed", "=", false);
  return (limit === undefined ? wanted : wanted.limit(limit)).execute();
}

/** A deleted repository's name can be used again, so one that is still installed comes first. */
export async function findVisibleRepository(
  db: Db,
  viewer: Sight,
  fullName: string,
): Promise<StoredRepository | null> {
  const found = await visibleTo(db, viewer)
    .where(sql<boolean>`lower(full_name) = lower(${storableText(fullName)})`)
    .orderBy("removed")
    .orderBy("id", "desc")
    .executeTakeFirst();
  return found ?? null;
}

function visibleTo(
  db: Db,
  { repository_ids: ids }: Sight,
): SelectQueryBuilder<Tables, "repositories", StoredRepository> {
  const all = db.selectFrom("repositories").selectAll();
  return ids === null ? all : all.where(sql<boolean>`id = any(${ids}::bigint[])`);
}
