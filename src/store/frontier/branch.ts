import { z } from "zod";
import { configErrorSchema } from "../../model/config/error.js";
import type { Db } from "../tables.js";
import { json } from "../values.js";

const seenBranchSchema = z.object({
  /** The repository's page. */
  url: z.string(),
  name: z.string(),
  config_errors: z.array(configErrorSchema),
  /** Whether each named runbook or prerequisite is on the tip. Null in a tree too large to list. */
  runbooks: z.array(z.object({ path: z.string(), present: z.boolean().nullable() })),
});
export type SeenBranch = z.infer<typeof seenBranchSchema>;

export async function keepBranch(db: Db, repository_id: number, seen: SeenBranch): Promise<void> {
  const values = {
    ...seen,
    config_errors: json(seen.config_errors),
    runbooks: json(seen.runbooks),
  };
  await db
    .insertInto("frontier_branches")
    .values({ repository_id, ...values })
    .onConflict((conflict) => conflict.column("repository_id").doUpdateSet(values))
    .execute();
}

export async function findBranch(db: Db, repositoryId: number): Promise<SeenBranch | null> {
  const row = await db
    .selectFrom("frontier_branches")
    .select(["url", "name", "config_errors", "runbooks"])
    .where("repository_id", "=", repositoryId)
    .executeTakeFirst();
  return row ? seenBranchSchema.parse(row) : null;
}

export async function forgetBranch(db: Db, repositoryId: number): Promise<void> {
  await db.deleteFrom("frontier_branches").where("repository_id", "=", repositoryId).execute();
}
