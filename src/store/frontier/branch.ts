import { z } from "zod";
import { type ConfigError, configErrorSchema } from "../../model/config/error.js";
import type { Db } from "../tables.js";
import { json } from "../values.js";

export interface SeenBranch {
  /** The repository's page. */
  url: string;
  name: string;
  config_errors: ConfigError[];
}

export async function keepBranch(db: Db, repository_id: number, seen: SeenBranch): Promise<void> {
  const values = { ...seen, config_errors: json(seen.config_errors) };
  await db
    .insertInto("frontier_branches")
    .values({ repository_id, ...values })
    .onConflict((conflict) => conflict.column("repository_id").doUpdateSet(values))
    .execute();
}

export async function findBranch(db: Db, repositoryId: number): Promise<SeenBranch | null> {
  const row = await db
    .selectFrom("frontier_branches")
    .select(["url", "name", "config_errors"])
    .where("repository_id", "=", repositoryId)
    .executeTakeFirst();
  return row
    ? { ...row, config_errors: z.array(configErrorSchema).parse(row.config_errors) }
    : null;
}

export async function forgetBranch(db: Db, repositoryId: number): Promise<void> {
  await db.deleteFrom("frontier_branches").where("repository_id", "=", repositoryId).execute();
}
