import { sql, type Updateable } from "kysely";
import { configDigest } from "../../model/config/digest.js";
import { type Config, configSchema } from "../../model/config/schema.js";
import { Memo } from "../../model/memo.js";
import type { Repository } from "../../model/repository.js";
import type { Db, Tables } from "../tables.js";
import { json } from "../values.js";

const CONFIGS_KEPT = 200;

const configs = new Memo<Config>(CONFIGS_KEPT);

export interface StoredRepository extends Repository {
  removed: boolean;
  first_seen_at: string;
  watched_checks: string[];
  tip: string | null;
  policy_digest: string | null;
  swept_until: string | null;
}

/** Gives the ids that are new, or back after being removed. A late webhook must not undo a rename. */
export async function noteRepositories(
  db: Db,
  repositories: readonly Repository[],
  now: string,
): Promise<number[]> {
  const distinct = [...new Map(repositories.map((each) => [each.id, each])).values()];
  if (distinct.length === 0) {
    return [];
  }
  const rows = await db
    .insertInto("repositories")
    .values(distinct.sort((a, b) => a.id - b.id).map((each) => ({ ...each, first_seen_at: now })))
    .onConflict((conflict) =>
      conflict
        .column("id")
        .doUpdateSet((row) => ({
          installation_id: row.ref("excluded.installation_id"),
          removed: false,
        }))
        .where(
          sql<boolean>`repositories.removed or repositories.installation_id <> excluded.installation_id`,
        ),
    )
    .returning("id")
    .execute();
  return rows.map(({ id }) => id);
}

export async function findRepository(db: Db, id: number): Promise<StoredRepository | null> {
  const found = db.selectFrom("repositories").selectAll().where("id", "=", id);
  return (await found.executeTakeFirst()) ?? null;
}

export async function updateRepository(
  db: Db,
  id: number,
  changes: Updateable<Tables["repositories"]>,
): Promise<void> {
  await db.updateTable("repositories").set(changes).where("id", "=", id).execute();
}

/** Their history stays, in case they come back. */
export async function removeRepositoriesExcept(
  db: Db,
  installationId: number,
  keptIds: readonly number[],
): Promise<void> {
  await db
    .updateTable("repositories")
    .set({ removed: true })
    .where("installation_id", "=", installationId)
    .where("removed", "=", false)
    .where(sql<boolean>`id <> all(${keptIds}::bigint[])`)
    .execute();
}

export async function watchChecks(db: Db, id: number, names: readonly string[]): Promise<void> {
  const merged = sql<string[]>`array(select distinct unnest(watched_checks || ${names}::text[]))`;
  await db
    .updateTable("repositories")
    .set({ watched_checks: merged })
    .where("id", "=", id)
    .execute();
}

export async function keepValidConfig(db: Db, repositoryId: number, config: Config): Promise<void> {
  const digest = configDigest(config);
  const kept = await db
    .selectFrom("configurations")
    .select("digest")
    .where("repository_id", "=", repositoryId)
    .executeTakeFirst();
  if (kept?.digest === digest) {
    return;
  }
  const values = { digest, config: json(config) };
  await db
    .insertInto("configurations")
    .values({ repository_id: repositoryId, ...values })
    .onConflict((conflict) => conflict.column("repository_id").doUpdateSet(values))
    .execute();
}

export async function lastValidConfig(db: Db, repositoryId: number): Promise<Config | null> {
  const kept = await db
    .selectFrom("configurations")
    .select(["digest", "config"])
    .where("repository_id", "=", repositoryId)
    .executeTakeFirst();
  if (kept === undefined) {
    return null;
  }
  // A digest ignores the order of keys, which is each repository's own.
  return configs.recall(`${repositoryId} ${kept.digest}`, () => configSchema.parse(kept.config));
}

export async function forgetConfig(db: Db, repositoryId: number): Promise<void> {
  await db.deleteFrom("configurations").where("repository_id", "=", repositoryId).execute();
}
