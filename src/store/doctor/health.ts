import { sql } from "kysely";
import type { DatabaseFacts } from "../../model/doctor/facts.js";
import { appliedMigrations, MIGRATIONS } from "../migrate.js";
import type { Db } from "../tables.js";

/** Only reads, so it suits a database of any release. */
export async function readDatabaseFacts(db: Db): Promise<DatabaseFacts> {
  const { rows } = await sql<{ version: string; read_only: boolean }>`
    select split_part(current_setting('server_version'), ' ', 1) as version,
      current_setting('transaction_read_only')::boolean as read_only`.execute(db);
  const applied = await appliedMigrations(db);
  return {
    version: rows[0]?.version ?? "",
    read_only: rows[0]?.read_only ?? false,
    pending: Object.keys(MIGRATIONS).filter((name) => !applied.includes(name)),
    unknown: applied.filter((name) => !(name in MIGRATIONS)),
    stalled: applied.length > 0 && (await isStalled(db)),
  };
}

/** A long queue is no stall while some worker keeps taking from it. */
async function isStalled(db: Db): Promise<boolean> {
  const { rows } = await sql<{ stalled: boolean }>`
    select coalesce(bool_or(locked_at is null and run_at < now() - interval '2 minutes'), false)
      and not coalesce(bool_or(locked_at > now() - interval '15 minutes'), false) as stalled
    from graphile_worker._private_jobs where attempts < max_attempts or locked_at is not null
  `.execute(db);
  return rows[0]?.stalled ?? false;
}
