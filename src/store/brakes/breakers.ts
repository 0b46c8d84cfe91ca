import { type Breaker, breakerSchema } from "../../model/brakes/breaker.js";
import type { StoredRepository } from "../gate/repositories.js";
import type { Db } from "../tables.js";
import { json } from "../values.js";

/** Null where no unit has ever asked for an agent. */
export async function findBreaker(db: Db, repositoryId: number): Promise<Breaker | null> {
  const row = await db
    .selectFrom("agent_breakers")
    .select("breaker")
    .where("repository_id", "=", repositoryId)
    .executeTakeFirst();
  return row ? breakerSchema.parse(row.breaker) : null;
}

export async function keepBreaker(db: Db, repositoryId: number, breaker: Breaker): Promise<void> {
  const values = { breaker: json(breaker) };
  await db
    .insertInto("agent_breakers")
    .values({ repository_id: repositoryId, ...values })
    .onConflict((conflict) => conflict.column("repository_id").doUpdateSet(values))
    .execute();
}

/** In the order of their ids, which is the order to lock them in. */
export function repositoriesWithAgents(db: Db): Promise<StoredRepository[]> {
  return db
    .selectFrom("repositories")
    .selectAll()
    .where("id", "in", db.selectFrom("agent_breakers").select("repository_id"))
    .orderBy("id")
    .execute();
}
