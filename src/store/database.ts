import { Kysely, PostgresDialect } from "kysely";
import pg from "pg";
import type { Logger } from "pino";
import { messageOf, UserError } from "../model/user-error.js";
import { type EmbeddedOptions, useEmbeddedServer } from "./embedded/lease.js";
import { migrate } from "./migrate.js";
import type { Db, Tables } from "./tables.js";

export type { Db } from "./tables.js";

export interface Database {
  db: Db;
  pool: pg.Pool;
  close(): Promise<void>;
}

export interface DatabaseOptions extends EmbeddedOptions {
  /** Without one, the embedded server is started in `dataDir`. */
  databaseUrl: string | undefined;
  /** For looking at a database whose server may be of another release. */
  unmigrated?: boolean;
}

/** For intake and reads. A worker adds what its jobs need. */
const POOL_SIZE = 10;
const CONNECT_TIMEOUT_MS = 5_000;
const OLDEST_POSTGRES = 14;

export async function openDatabase(options: DatabaseOptions): Promise<Database> {
  const { databaseUrl, log } = options;
  const server = databaseUrl
    ? { url: databaseUrl, release: (): Promise<void> => Promise.resolve() }
    : await useEmbeddedServer(options);
  const pool = createPool(server.url, log);
  const db = new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });

  let closing: Promise<void> | undefined;
  function close(): Promise<void> {
    closing ??= pool.end().finally(() => server.release());
    return closing;
  }

  try {
    await checkServer(pool);
    if (!options.unmigrated) {
      await migrate(db, pool, log);
    }
  } catch (error) {
    await close();
    throw error;
  }
  return { db, pool, close };
}

function createPool(url: string, log: Logger): pg.Pool {
  const pool = new pg.Pool({
    connectionString: url,
    application_name: "proofgate",
    max: POOL_SIZE,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    types: columnTypes(),
  });
  // Unheard, either event would end the process. The pool replaces a broken connection by itself.
  pool.on("error", (error) => log.warn({ cause: error.message }, "Lost a database connection"));
  pool.on("connect", (client) => {
    client.on("error", (error) => log.debug({ cause: error.message }, "A connection broke"));
  });
  return pool;
}

function columnTypes(): pg.CustomTypesConfig {
  const { INT8, TIMESTAMPTZ } = pg.types.builtins;
  const parseTime: (text: string) => Date = pg.types.getTypeParser(TIMESTAMPTZ);
  const types = new pg.TypeOverrides();
  types.setTypeParser(INT8, Number);
  types.setTypeParser(TIMESTAMPTZ, (text) => parseTime(text).toISOString());
  return types;
}

async function checkServer(pool: pg.Pool): Promise<void> {
  const major = await serverVersion(pool).catch((error: unknown) => {
    // A host with several addresses fails with one error for each, and no message of its own.
    const cause = messageOf(error instanceof AggregateError ? error.errors[0] : error);
    throw new UserError(
      `Cannot open the database: ${cause}. Check that PostgreSQL is running and that ` +
        "DATABASE_URL is right, or unset it to use the embedded server.",
    );
  });
  if (major < OLDEST_POSTGRES) {
    throw new UserError(
      `DATABASE_URL names PostgreSQL ${major}. Proofgate needs ${OLDEST_POSTGRES} or newer.`,
    );
  }
}

async function serverVersion(pool: pg.Pool): Promise<number> {
  const { rows } = await pool.query<{ major: number }>(
    "select current_setting('server_version_num')::int / 10000 as major",
  );
  return rows[0]?.major ?? 0;
}
