import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "kysely";
import { sha256 } from "../model/digest.js";
import type { Db } from "./tables.js";

const LONGEST_WAIT_MS = 200;

/** PostgreSQL's advisory locks go by number. */
export function lockId(key: string): string {
  return BigInt(`0x${sha256(key).slice(0, 15)}`).toString();
}

export async function lockUntilCommit(tx: Db, key: string): Promise<void> {
  await sql`select pg_advisory_xact_lock(${lockId(key)})`.execute(tx);
}

/**
 * Runs `work` while no other caller, in any process, holds `key`. It is not re-entrant. Those who
 * wait hold no connection, so they cannot starve the holder of one.
 */
export async function withLock<T>(db: Db, key: string, work: () => Promise<T>): Promise<T> {
  if (db.isTransaction) {
    await lockUntilCommit(db, key);
    return work();
  }
  for (let waitMs = 5; ; waitMs = Math.min(waitMs * 2, LONGEST_WAIT_MS)) {
    const done = await db.connection().execute((session) => tryLocked(session, lockId(key), work));
    if (done) {
      return done.result;
    }
    await sleep(waitMs);
  }
}

async function tryLocked<T>(
  session: Db,
  id: string,
  work: () => Promise<T>,
): Promise<{ result: T } | null> {
  const attempt = sql<{ held: boolean }>`select pg_try_advisory_lock(${id}) as held`;
  if (!(await attempt.execute(session)).rows[0]?.held) {
    return null;
  }
  try {
    return { result: await work() };
  } finally {
    await sql`select pg_advisory_unlock(${id})`.execute(session);
  }
}
