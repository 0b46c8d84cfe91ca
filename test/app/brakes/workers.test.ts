import { expect, it, onTestFinished, vi } from "vitest";
import { reconcileBrakes } from "../../../src/app/brakes/reconcile.js";
import { settleAttempt } from "../../../src/app/brakes/settle.js";
import { replayLedger } from "../../../src/app/ledger/inspect.js";
import { type Subject, subjectIn } from "../../../src/model/subject.js";
import { queueCounts } from "../../../src/store/queue/counts.js";
import { enqueue } from "../../../src/store/queue/enqueue.js";
import { enqueueDue } from "../../../src/store/queue/timers.js";
import { startWorker } from "../../../src/store/queue/worker.js";
import { silentLog as log, openTestDatabase } from "../../support/database.js";
import { exportedLines } from "../../support/ledger.js";
import { MINUTE, openBench } from "./bench.js";

const BUDGETS = { runs_per_hour: 5, runs_per_day: 9, usd_per_unit: 6, usd_per_day: 20 };
const CONCURRENCY = 3;
/** What a run of unknown cost counts as. */
const ASSUMED = 1;

const UNITS = Array.from({ length: 20 }, (_, index) => index + 1);
const WIDE = 7;
const DEPENDS: Record<number, number[]> = { 1: [20], 2: [1], 3: [2, 11], 9: [4], 18: [17] };
const areaOf = (unit: number) => unit % 4;
const globOf = (unit: number) =>
  unit === WIDE ? "**/*.ts" : `src/area${areaOf(unit)}/${unit > 12 ? "**" : "*.ts"}`;
const clash = (a: number, b: number) => a === WIDE || b === WIDE || areaOf(a) === areaOf(b);

interface Run {
  unit: number;
  run_id: string;
  started: number;
  max_usd: number;
  /** Undefined while it runs. */
  charged?: number;
}

it("runs twenty units on two workers apart, in order and within every budget", async () => {
  const bench = await openBench({ concurrency: CONCURRENCY, budgets: BUDGETS });
  const { db, scope, clock } = bench;
  const issue = (unit: number) => subjectIn(scope.repository, "issue", unit);
  const runs: Run[] = [];
  const live = () => runs.filter(({ charged }) => charged === undefined);
  const isDone = (unit: number) =>
    runs.some((run) => run.unit === unit && run.charged !== undefined);
  const faults: unknown[] = [];
  const seen = { workers: new Set<number>(), reasons: new Set<string>(), mostAtOnce: 0 };

  function checkStart(run: Run) {
    const since = (minutes: number) =>
      runs.filter((each) => clock.ms - each.started < minutes * MINUTE);
    const atStake = since(24 * 60).reduce((sum, each) => sum + (each.charged ?? each.max_usd), 0);
    expect(live().filter(({ unit }) => clash(unit, run.unit))).toEqual([run]);
    expect((DEPENDS[run.unit] ?? []).filter((unit) => !isDone(unit))).toEqual([]);
    expect(live().length).toBeLessThanOrEqual(CONCURRENCY);
    expect(since(60).length).toBeLessThanOrEqual(BUDGETS.runs_per_hour);
    expect(since(24 * 60).length).toBeLessThanOrEqual(BUDGETS.runs_per_day);
    expect(run.max_usd).toBeLessThanOrEqual(BUDGETS.usd_per_unit);
    expect(atStake).toBeLessThanOrEqual(BUDGETS.usd_per_day + 1e-9);
    seen.mostAtOnce = Math.max(seen.mostAtOnce, live().length);
  }

  async function tend(unit: number, on: typeof scope) {
    if (runs.some((run) => run.unit === unit)) {
      return;
    }
    const open_dependencies = (DEPENDS[unit] ?? []).filter((other) => !isDone(other));
    const answer = await bench.ask(unit, { globs: [globOf(unit)], open_dependencies }, on);
    for (const code of answer.codes) {
      seen.reasons.add(code);
    }
    if (answer.admitted) {
      const run = { unit, run_id: answer.run_id, started: clock.ms, max_usd: answer.max_usd };
      runs.push(run);
      checkStart(run);
    }
  }

  for (const worker of [1, 2]) {
    const database = await openTestDatabase(bench.database.url);
    const on = { ...scope, db: database.db };
    async function handle({ kind, id }: Subject) {
      seen.workers.add(worker);
      const job = kind === "brake" ? reconcileBrakes(on) : tend(Number(id), on);
      await job.catch((error) => faults.push(error));
    }
    const { stop } = await startWorker(database, {
      concurrency: 4,
      log,
      handle,
      onParked: vi.fn(),
    });
    onTestFinished(stop);
  }

  /** Some report no cost, and the others spend all that they may. */
  async function finish(run: Run) {
    const cost = run.unit % 3 === 0 ? run.max_usd : null;
    run.charged = cost ?? ASSUMED;
    await settleAttempt(scope, db, run.run_id, { outcome: "succeeded", cost });
    await enqueue(db, UNITS.filter((unit) => DEPENDS[unit]?.includes(run.unit)).map(issue));
  }

  await enqueue(db, UNITS.map(issue));
  while (!UNITS.every(isDone)) {
    await vi.waitUntil(async () => Object.values(await queueCounts(db)).every((count) => !count), {
      timeout: 60_000,
    });
    expect(faults).toEqual([]);
    if (live().length > 0) {
      await Promise.all(live().slice(0, 2).map(finish));
    } else {
      // Nothing but the brakes' own timer can start the rest.
      const timer = await db.selectFrom("timers").select("due_at").executeTakeFirstOrThrow();
      clock.ms = Date.parse(timer.due_at);
      await enqueueDue(db, scope.now());
    }
  }

  expect(runs).toHaveLength(UNITS.length);
  expect(seen.workers.size).toBe(2);
  expect(seen.mostAtOnce).toBe(CONCURRENCY);
  expect([...seen.reasons]).toEqual(
    expect.arrayContaining(["scope_overlap", "dependency_open", "run_budget", "day_budget"]),
  );
  const replay = await replayLedger(await exportedLines(db));
  expect(replay).toMatchObject({ mismatches: [] });
  expect(replay.decisions).toBeGreaterThan(UNITS.length);
});
