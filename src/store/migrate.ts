import { runMigrations } from "graphile-worker";
import { type Migration, Migrator, sql } from "kysely";
import type { Pool } from "pg";
import type { Logger } from "pino";
import { UserError } from "../model/user-error.js";
import { withLock } from "./locks.js";
import { up as core } from "./migrations/001-core.js";
import { up as gate } from "./migrations/002-gate.js";
import { up as attestations } from "./migrations/003-attestations.js";
import { up as frontier } from "./migrations/004-frontier.js";
import { up as operators } from "./migrations/005-operators.js";
import { up as board } from "./migrations/006-board.js";
import { up as weekly } from "./migrations/007-weekly.js";
import { up as tokens } from "./migrations/008-tokens.js";
import { up as agents } from "./migrations/009-agents.js";
import { up as brakes } from "./migrations/010-brakes.js";
import { up as requests } from "./migrations/011-requests.js";
import { up as proposals } from "./migrations/012-proposals.js";
import { up as notes } from "./migrations/013-notes.js";
import { up as records } from "./migrations/014-records.js";
import { engineLogger } from "./queue/engine-logger.js";
import type { Db } from "./tables.js";

/** Forward only: add to this list, and never edit what a release has shipped. */
export const MIGRATIONS: Record<string, Migration> = {
  "001-core": { up: core },
  "002-gate": { up: gate },
  "003-attestations": { up: attestations },
  "004-frontier": { up: frontier },
  "005-operators": { up: operators },
  "006-board": { up: board },
  "007-weekly": { up: weekly },
  "008-tokens": { up: tokens },
  "009-agents": { up: agents },
  "010-brakes": { up: brakes },
  "011-requests": { up: requests },
  "012-proposals": { up: proposals },
  "013-notes": { up: notes },
  "014-records": { up: records },
};

export const HISTORY_TABLE = "proofgate_migrations";

/** Brings the schema up to date. Of several processes that start at once, one does the work. */
export function migrate(db: Db, pool: Pool, log: Logger): Promise<void> {
  return withLock(db, "migrate", async () => {
    await refuseNewerSchema(db);
    await runMigrations({ pgPool: pool, logger: engineLogger(log) });
    const { error } = await new Migrator({
      db,
      provider: { getMigrations: () => Promise.resolve(MIGRATIONS) },
      migrationTableName: HISTORY_TABLE,
      migrationLockTableName: `${HISTORY_TABLE}_lock`,
    }).migrateToLatest();
    if (error) {
      throw error;
    }
  });
}

export async function appliedMigrations(db: Db): Promise<string[]> {
  const lookup = sql<{ found: boolean }>`select to_regclass(${HISTORY_TABLE}) is not null as found`;
  if (!(await lookup.execute(db)).rows[0]?.found) {
    return [];
  }
  const history = sql<{ name: string }>`select name from ${sql.table(HISTORY_TABLE)}`;
  return (await history.execute(db)).rows.map(({ name }) => name);
}

async function refuseNewerSchema(db: Db): Promise<void> {
  const unknown = (await appliedMigrations(db)).find((name) => !(name in MIGRATIONS));
  if (unknown) {
    throw new UserError(
      `A newer release of Proofgate wrote this database (migration ${unknown}). ` +
        "Upgrade Proofgate to open it. Nothing was changed.",
    );
  }
}
