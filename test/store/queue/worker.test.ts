import { EventEmitter, once } from "node:events";
import { sql } from "kysely";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import type { Subject } from "../../../src/model/subject.js";
import type { Database } from "../../../src/store/database.js";
import { queueCounts } from "../../../src/store/queue/counts.js";
import { enqueue } from "../../../src/store/queue/enqueue.js";
import { parkedJobs, retryParked } from "../../../src/store/queue/parked.js";
import { RetryLater } from "../../../src/store/queue/retry-later.js";
import { enqueueDue, wakeAt } from "../../../src/store/queue/timers.js";
import { startWorker, type WorkerOptions } from "../../../src/store/queue/worker.js";
import type { Db } from "../../../src/store/tables.js";
import { openTestDatabase, silentLog } from "../../support/database.js";

const PATIENTLY = { timeout: 60_000, interval: 20 };

function subject(id: string, kind: Subject["kind"] = "pull", installation = 1): Subject {
  return { kind, installation_id: installation, repository_id: installation * 10, id };
}

function many(count: number) {
  return Array.from({ length: count }, (_, index) => subject(`p${index}`));
}

/** Starts a worker that notes the id of each subject as its run begins. */
async function work(database: Database, options: Partial<WorkerOptions> = {}) {
  const runs: string[] = [];
  const worker = await startWorker(database, {
    concurrency: 1,
    log: silentLog,
    onParked: () => undefined,
    ...options,
    async handle(job) {
      runs.push(job.id);
      await options.handle?.(job);
    },
  });
  onTestFinished(() => worker.stop());
  return { runs, worker };
}

function untilCounts(db: Db, counts = {}) {
  const expected = { waiting: 0, running: 0, parked: 0, ...counts };
  return expect.poll(() => queueCounts(db), PATIENTLY).toEqual(expected);
}

function latch() {
  const events = new EventEmitter();
  const opened = once(events, "open");
  return { wait: () => opened, open: () => events.emit("open") };
}

describe("the queue", () => {
  it("merges a subject's jobs, and drops those whose transaction rolls back", async () => {
    const database = await openTestDatabase();
    const { db } = database;
    await enqueue(db, [subject("a"), subject("a")]);
    await enqueue(db, [subject("a")]);
    const undone = db.transaction().execute(async (tx) => {
      await enqueue(tx, [subject("b")]);
      throw new Error("undone");
    });
    await expect(undone).rejects.toThrow("undone");

    const { runs } = await work(database);
    await untilCounts(db);
    expect(runs).toEqual(["a"]);
  });

  it("runs once more, and not at the same time, after enqueues during a run", async () => {
    const database = await openTestDatabase();
    const { db } = database;
    const held = latch();
    const handle = async ({ id }: Subject) => id === "a" && held.wait();
    const { runs } = await work(database, { concurrency: 3, handle });
    await enqueue(db, [subject("a")]);
    await untilCounts(db, { running: 1 });

    await enqueue(db, [subject("a")]);
    await enqueue(db, [subject("a"), subject("b")]);
    await untilCounts(db, { running: 1 });
    expect(runs).toEqual(["a", "b"]);

    held.open();
    await untilCounts(db);
    expect(runs).toEqual(["a", "b", "a"]);
  });

  it("loses no enqueue and overlaps no run among rival writers and workers", async () => {
    const first = await openTestDatabase();
    const second = await openTestDatabase(first.url);
    const { db } = first;
    const subjects = many(12);
    const running = new Set<string>();
    const overlaps: string[] = [];
    const seen = new Map<string, number>();
    async function handle({ id }: Subject) {
      if (running.has(id)) {
        overlaps.push(id);
      }
      running.add(id);
      seen.set(id, (await db.selectFrom("deliveries").select("id").execute()).length);
      running.delete(id);
    }
    await work(first, { concurrency: 3, handle });
    await work(second, { concurrency: 3, handle });

    const writers = [0, 1, 2, 3].map(async (writer) => {
      for (let round = 0; round < 15; round++) {
        await db.transaction().execute(async (tx) => {
          await enqueue(tx, writer % 2 ? subjects : subjects.toReversed());
          await sql`insert into deliveries values (${`${writer}-${round}`})`.execute(tx);
        });
      }
    });
    await Promise.all(writers);
    await untilCounts(db);
    expect(overlaps).toEqual([]);
    expect([...seen.values()]).toEqual(subjects.map(() => 60));
  });

  it("puts what a merge waits on first", async () => {
    const database = await openTestDatabase();
    for (const kind of ["issue", "repository", "pull", "group", "run"] as const) {
      await enqueue(database.db, [subject(kind, kind)]);
    }
    const { runs } = await work(database);
    await untilCounts(database.db);
    expect(runs).toEqual(["pull", "group", "run", "issue", "repository"]);
  });

  it.each([
    ["at once", [many(60)]],
    ["one by one", many(60).map((one) => [one])],
  ])("lets an installation pass another's backlog that came %s", async (_name, batches) => {
    const database = await openTestDatabase();
    for (const batch of batches) {
      await enqueue(database.db, batch);
    }
    await enqueue(database.db, [subject("quiet", "issue", 2)]);
    const { runs } = await work(database);
    await untilCounts(database.db);
    expect(runs).toHaveLength(61);
    expect(runs.indexOf("quiet")).toBe(8);
  });

  it("pauses only the installation that is rate limited", async () => {
    const database = await openTestDatabase();
    const { db } = database;
    const handle = async ({ id }: Subject) =>
      id === "a" && Promise.reject(new RetryLater(3_600_000));
    for (const job of [subject("a"), subject("b"), subject("other", "pull", 2)]) {
      await enqueue(db, [job]);
    }
    const { runs } = await work(database, { handle, maxAttempts: 1 });
    await untilCounts(db, { waiting: 2 });
    expect(runs).toEqual(["a", "other"]);
  });

  it("counts no attempt for a rate limit", async () => {
    const database = await openTestDatabase();
    const handle = vi.fn().mockRejectedValueOnce(new RetryLater(20));
    handle.mockRejectedValueOnce(new RetryLater(20));
    const { runs } = await work(database, { handle, maxAttempts: 1 });
    await enqueue(database.db, [subject("a")]);
    await untilCounts(database.db);
    expect(runs).toEqual(["a", "a", "a"]);
  });

  it.each([
    ["retryParked", (db: Db) => retryParked(db)],
    ["a new enqueue", (db: Db) => enqueue(db, [subject("a")])],
  ])("parks a job that keeps failing, until %s", async (_name, revive) => {
    const database = await openTestDatabase();
    const { db } = database;
    const error = new Error("broken \0");
    const handle = vi.fn().mockRejectedValue(error);
    const onParked = vi.fn().mockRejectedValue(new Error("the report fails too"));
    const { runs } = await work(database, { handle, onParked, maxAttempts: 3 });
    await enqueue(db, [subject("a")]);
    await untilCounts(db, { parked: 1 });
    expect(runs).toHaveLength(3);
    expect(onParked.mock.calls).toEqual([[subject("a"), error]]);
    expect(await parkedJobs(db)).toEqual([{ subject: subject("a"), last_error: "broken \uFFFD" }]);

    handle.mockResolvedValue(undefined);
    await revive(db);
    await untilCounts(db);
    expect(runs).toHaveLength(4);
  });

  it("leaves a living worker's job alone, and finishes it before stopping", async () => {
    const database = await openTestDatabase();
    const { db } = database;
    const held = latch();
    const first = await work(database, { handle: held.wait });
    await enqueue(db, [subject("a")]);
    await untilCounts(db, { running: 1 });

    const stopped = first.worker.stop().then(() => queueCounts(db));
    const second = await work(database);
    await enqueue(db, [subject("b")]);
    await untilCounts(db, { running: 1 });
    held.open();
    expect(await stopped).toEqual({ waiting: 0, running: 0, parked: 0 });
    expect([first.runs, second.runs]).toEqual([["a"], ["b"]]);
  });

  it("takes over from a worker that dies while it runs", async () => {
    const database = await openTestDatabase();
    const { db } = database;
    const { runs } = await work(database);
    await db.transaction().execute(async (tx) => {
      await enqueue(tx, [subject("a")]);
      await sql`update graphile_worker._private_jobs set locked_by = 'gone', locked_at = now();
        update jobs set state = 'running', attempts = 1`.execute(tx);
    });
    await untilCounts(db);
    expect(runs).toEqual(["a"]);
  });

  it("finishes all its work although its connections keep being cut", async () => {
    const database = await openTestDatabase();
    const admin = await openTestDatabase(database.url);
    const cut = sql`select pg_terminate_backend(pid) from pg_stat_activity
      where datname = current_database() and pid <> pg_backend_pid()`;
    await enqueue(admin.db, many(12));
    const toCut = new Set(["p1", "p5", "p9"]);
    const handle = async ({ id }: Subject) => toCut.delete(id) && cut.execute(admin.db);
    const { runs } = await work(database, { handle, concurrency: 4 });
    await expect.poll(() => toCut.size, PATIENTLY).toBe(0);
    await untilCounts(admin.db);
    expect(new Set(runs).size).toBe(12);
  });

  it("keeps one timer for a subject, and fires it once", async () => {
    const { db } = await openTestDatabase();
    await wakeAt(db, subject("moved"), "2026-01-01T00:00:00Z");
    await wakeAt(db, subject("moved"), "2026-01-03T00:00:00Z");
    await wakeAt(db, subject("cleared"), "2026-01-01T00:00:00Z");
    await wakeAt(db, subject("cleared"), null);

    expect(await enqueueDue(db, "2026-01-02T00:00:00Z")).toBe(0);
    const rivals = await Promise.all([1, 2].map(() => enqueueDue(db, "2026-01-03T00:00:00Z")));
    expect(rivals.sort()).toEqual([0, 1]);
    await untilCounts(db, { waiting: 1 });
  });
});
