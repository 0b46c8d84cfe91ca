import { sql } from "kysely";
import type { Db } from "../tables.js";

export type BrakeCounts = Record<"running" | "waiting" | "pauses" | "open_breakers", number>;

/** Over the whole server. */
export async function brakeCounts(db: Db): Promise<BrakeCounts | null> {
  const { rows } = await sql<BrakeCounts>`
    select
      (select count(*) from agent_reservations where ended_at is null) as running,
      (select count(*) from agent_waits) as waiting,
      (select count(*) from agent_pauses) as pauses,
      (select count(*) from agent_breakers where breaker ->> 'open' is not null) as open_breakers
  `.execute(db);
  return rows[0] ?? null;
}
