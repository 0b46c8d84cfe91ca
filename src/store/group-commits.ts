import type { Db } from "./tables.js";

/** GitHub waits 10 seconds for the answer to a webhook. */
const TIMEOUT_MS = 7_500;
const LARGEST_GROUP = 500;

interface Waiter<T> {
  item: T;
  resolve(): void;
  reject(error: unknown): void;
}

/**
 * Gives a function that resolves once its item is committed. Items that arrive during one commit
 * share the next, so that a burst costs few syncs to disk. An item that timed out may still be
 * committed later.
 */
export function groupCommits<T>(
  db: Db,
  write: (tx: Db, items: T[]) => Promise<unknown>,
  timeoutMs: number = TIMEOUT_MS,
): (item: T) => Promise<void> {
  const waiting = new Set<Waiter<T>>();
  let draining = false;

  async function commit(group: Waiter<T>[]): Promise<void> {
    const items = group.map((waiter) => waiter.item);
    let connected = false;
    try {
      await db.transaction().execute((tx) => {
        connected = true;
        return write(tx, items);
      });
      for (const waiter of group) {
        waiter.resolve();
      }
    } catch (error) {
      if (connected && group.length > 1) {
        // Halving finds the bad item and lets the others through.
        const half = Math.ceil(group.length / 2);
        await commit(group.slice(0, half));
        await commit(group.slice(half));
        return;
      }
      for (const waiter of group) {
        waiter.reject(error);
      }
    }
  }

  async function drain(): Promise<void> {
    draining = true;
    while (waiting.size > 0) {
      const group = [...waiting].slice(0, LARGEST_GROUP);
      for (const waiter of group) {
        waiting.delete(waiter);
      }
      await settledWithin(commit(group), timeoutMs);
    }
    draining = false;
  }

  return (item: T): Promise<void> => {
    let timer: NodeJS.Timeout;
    return new Promise<void>((resolve, reject) => {
      const waiter = { item, resolve, reject };
      timer = setTimeout(() => {
        waiting.delete(waiter);
        reject(new Error(`The database did not answer within ${timeoutMs} ms.`));
      }, timeoutMs);
      waiting.add(waiter);
      if (!draining) {
        void drain();
      }
    }).finally(() => clearTimeout(timer));
  };
}

/** A commit that hangs on a dead connection must not hold up those behind it for ever. */
function settledWithin(work: Promise<void>, ms: number): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms);
    void work.finally(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}
