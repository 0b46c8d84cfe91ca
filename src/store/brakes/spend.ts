import { sql } from "kysely";
import type { Period } from "../frontier/history.js";
import type { Db } from "../tables.js";

export interface AgentSpend {
  runs: number;
  /** The sum of the costs that were reported. */
  known_usd: number;
  /** Runs that reported none, so that the true sum is higher. */
  unknown_runs: number;
}

/** Of the runs that ended in a period, and in which an agent may have worked. */
export function agentSpend(db: Db, repositoryId: number, period: Period): Promise<AgentSpend> {
  return db
    .selectFrom("agent_reservations")
    .select(({ fn }) => [
      fn.countAll<number>().as("runs"),
      sql<number>`coalesce(sum(cost_usd), 0)`.as("known_usd"),
      fn.countAll<number>().filterWhere("cost_usd", "is", null).as("unknown_runs"),
    ])
    .where("repository_id", "=", repositoryId)
    .where("outcome", "<>", "not_run")
    .where("ended_at", ">=", period.from)
    .where("ended_at", "<", period.until)
    .executeTakeFirstOrThrow();
}
