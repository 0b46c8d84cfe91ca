import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import type { Logger } from "pino";
import { messageOf, UserError } from "../../model/user-error.js";
import { lockId } from "../locks.js";
import { connectionUrl } from "./address.js";
import {
  type Cluster,
  type ClusterOptions,
  isStarted,
  logTail,
  prepareCluster,
  startCluster,
  stopCluster,
  versionProblem,
} from "./cluster.js";

/** Each process that uses the server shares this lock. */
const IN_USE = lockId("embedded server");
const MAX_STARTS = 20;
const RETRY_MS = 250;
/** PostgreSQL's code for "starting up, recovering or shutting down". */
const CANNOT_CONNECT_NOW = "57P03";

export interface EmbeddedOptions extends ClusterOptions {
  log: Logger;
}

export interface EmbeddedServer {
  url: string;
  /** Stops the server, unless another process still uses it. */
  release(): Promise<void>;
}

interface Lease {
  cluster: Cluster;
  session: pg.Client;
}

/** Starts the server in `dataDir` or joins the one running there, and restarts it if it dies. */
export async function useEmbeddedServer(options: EmbeddedOptions): Promise<EmbeddedServer> {
  const { log } = options;
  const first = await takeLease(options);
  let current = Promise.resolve<Lease | null>(watched(first));
  let released = false;

  function watched(lease: Lease): Lease {
    lease.session.once("end", () => {
      current = renew();
    });
    return lease;
  }

  async function renew(): Promise<Lease | null> {
    while (!released) {
      log.warn("The embedded database stopped. Starting it again");
      try {
        return watched(await takeLease(options));
      } catch (error) {
        log.error({ cause: messageOf(error) }, "The embedded database did not start");
        await sleep(RETRY_MS);
      }
    }
    return null;
  }

  return {
    url: connectionUrl(first.cluster.address),
    async release(): Promise<void> {
      released = true;
      const lease = await current;
      if (lease) {
        await endLease(lease);
      }
    },
  };
}

/** Stops a server that a killed process left running, unless another process uses it. */
export async function stopAbandonedServer(options: ClusterOptions): Promise<void> {
  if (isStarted(options.dataDir)) {
    await endLease(await takeLease(options));
  }
}

async function takeLease(options: ClusterOptions): Promise<Lease> {
  let starts = 0;
  let startError = "";
  for (;;) {
    const cluster = await prepareCluster(options);
    try {
      return { cluster, session: await openSession(cluster) };
    } catch (error) {
      if (error instanceof pg.DatabaseError && error.code === CANNOT_CONNECT_NOW) {
        await sleep(RETRY_MS);
        continue;
      }
      if (starts === MAX_STARTS) {
        throw new UserError(
          `The embedded database in ${cluster.data} did not start. Mend the cause below, or set ` +
            `DATABASE_URL.\n${logTail(cluster) || startError || messageOf(error)}`,
        );
      }
    }
    starts += 1;
    // A start fails while another process starts it too, or a killed server's children linger.
    await startCluster(cluster).catch(async (error: unknown) => {
      const problem = await versionProblem(cluster);
      if (problem !== null) {
        throw new UserError(problem);
      }
      startError = messageOf(error);
      await sleep(RETRY_MS);
    });
  }
}

async function openSession(cluster: Cluster): Promise<pg.Client> {
  const session = new pg.Client({
    connectionString: connectionUrl(cluster.address),
    connectionTimeoutMillis: 5_000,
  });
  // The "end" event follows, and is the one acted on.
  session.on("error", () => undefined);
  try {
    await session.connect();
    await session.query("select pg_advisory_lock_shared($1)", [IN_USE]);
    return session;
  } catch (error) {
    await session.end();
    throw error;
  }
}

async function endLease({ cluster, session }: Lease): Promise<void> {
  try {
    // The session breaks if another process, closing at the same time, stops the server first.
    if (await becomeSoleUser(session).catch(() => false)) {
      await stopCluster(cluster);
    }
  } finally {
    await session.end();
  }
}

/** The lock is held through the stop, so that a newcomer waits and then starts the server afresh. */
async function becomeSoleUser(session: pg.Client): Promise<boolean> {
  await session.query("select pg_advisory_unlock_shared($1)", [IN_USE]);
  const { rows } = await session.query<{ alone: boolean }>(
    "select pg_try_advisory_lock($1) as alone",
    [IN_USE],
  );
  return rows[0]?.alone === true;
}
