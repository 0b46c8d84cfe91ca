import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import type { Logger } from "pino";
import { messageOf } from "../../model/user-error.js";

const BEAT_MS = 1_000;
/** PostgreSQL ends a session that is silent for this long, as that of a lost machine is. */
const SILENCE_LIMIT = "30s";
/** Time for a living worker to take its lock again after the database restarts. */
const GRACE_BEATS = 10;

export interface HeartbeatOptions {
  pool: pg.Pool;
  log: Logger;
  workerId: string;
  /** The ids of the turns that this worker is running now. */
  activeTurns: ReadonlySet<string>;
}

export interface Heartbeat {
  stop(): Promise<void>;
}

/**
 * Each worker holds an advisory lock in its own name while it lives, and frees the turns of workers
 * that hold none. Left alone, graphile-worker would wait four hours for them.
 */
export async function startHeartbeat(options: HeartbeatOptions): Promise<Heartbeat> {
  const stopping = new AbortController();
  let session: pg.Client | null = await announce(options);
  let missedBeats = new Map<string, number>();
  try {
    // A worker that starts is most likely the restart of one that died, so it does not wait.
    await freeTurnsOf(session, await absentWorkers(session, options.workerId), options.log);
  } catch (error) {
    await session.end();
    throw error;
  }

  async function beat(): Promise<void> {
    session ??= await announce(options);
    const absent = await absentWorkers(session, options.workerId);
    missedBeats = new Map(absent.map((id) => [id, (missedBeats.get(id) ?? 0) + 1]));
    const dead = absent.filter((id) => (missedBeats.get(id) ?? 0) >= GRACE_BEATS);
    await freeTurnsOf(session, dead, options.log);
    await freeStrayTurns(session, options);
  }

  async function keepBeating(): Promise<void> {
    while (await sleep(BEAT_MS, true, { signal: stopping.signal }).catch(() => false)) {
      await beat().catch(async (error: unknown) => {
        options.log.warn({ cause: messageOf(error) }, "The worker cannot reach the database");
        missedBeats.clear();
        await session?.end();
        session = null;
      });
    }
    await session?.end();
  }

  const beating = keepBeating();
  return {
    stop(): Promise<void> {
      stopping.abort();
      return beating;
    },
  };
}

async function announce({ pool, log, workerId }: HeartbeatOptions): Promise<pg.Client> {
  const session = new pg.Client({ ...pool.options, query_timeout: 10_000 });
  session.on("error", (error) => log.debug({ cause: error.message }, "A connection broke"));
  try {
    await session.connect();
    await session.query(`set idle_session_timeout = '${SILENCE_LIMIT}'`);
    await session.query("select pg_advisory_lock(hashtextextended($1, 0))", [workerId]);
    return session;
  } catch (error) {
    await session.end();
    throw error;
  }
}

async function absentWorkers(session: pg.Client, self: string): Promise<string[]> {
  const { rows } = await session.query<{ id: string }>(
    `with holders as materialized (
       select distinct locked_by as id from graphile_worker._private_jobs where locked_by <> $1
     )
     select id from holders where pg_try_advisory_xact_lock_shared(hashtextextended(id, 0))`,
    [self],
  );
  return rows.map((row) => row.id);
}

async function freeTurnsOf(session: pg.Client, workers: string[], log: Logger): Promise<void> {
  if (workers.length > 0) {
    await session.query("select graphile_worker.force_unlock_workers($1)", [workers]);
    log.info({ workers }, "Resumed the jobs of workers that died");
  }
}

/** A connection that breaks as a turn is taken or given back leaves it locked with no runner. */
async function freeStrayTurns(session: pg.Client, options: HeartbeatOptions): Promise<void> {
  await session.query(
    `update graphile_worker._private_jobs set locked_by = null, locked_at = null
     where locked_by = $1 and id <> all($2::bigint[]) and locked_at < now() - interval '20 seconds'`,
    [options.workerId, [...options.activeTurns]],
  );
}
