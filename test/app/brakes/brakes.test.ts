import { expect, it } from "vitest";
import { leaveLine } from "../../../src/app/brakes/admit.js";
import { reconcileBrakes } from "../../../src/app/brakes/reconcile.js";
import { settleAttempt, wasStopped } from "../../../src/app/brakes/settle.js";
import { type Target, throwSwitch } from "../../../src/app/brakes/switch.js";
import { readStatus } from "../../../src/app/status/read.js";
import { brakesView } from "../../../src/app/views/agents.js";
import { configSchema } from "../../../src/model/config/schema.js";
import { keepValidConfig } from "../../../src/store/gate/repositories.js";
import { openTestDatabase } from "../../support/database.js";
import { MINUTE, openBench } from "./bench.js";

const FAILED = { outcome: "failed", cost: null } as const;
const SUCCEEDED = { outcome: "succeeded", cost: 0.5 } as const;

type Bench = Awaited<ReturnType<typeof openBench>>;

async function called({ scope, woken }: Bench) {
  await reconcileBrakes(scope);
  return woken();
}

const turn = ({ db, scope }: Bench, kind: "pause" | "resume", target: Target) =>
  throwSwitch(db, target, { kind, by: "admin", reason: null, now: scope.now() });

async function attention({ db, scope }: Bench) {
  const status = await readStatus(db, scope.repository, scope.now());
  return status.attention.map(({ code, subject }) => `${code} ${subject}`);
}

it("lets no more through than the budget holds, when all ask at once from two pools", async () => {
  const budgets = { usd_per_unit: 6, usd_per_day: 3 };
  const { ask, scope, database } = await openBench({ concurrency: 20, budgets });
  const other = { ...scope, db: (await openTestDatabase(database.url)).db };

  const answers = await Promise.all(
    Array.from({ length: 12 }, (_, unit) => ask(unit + 1, {}, unit % 2 ? other : scope)),
  );

  expect(answers.flatMap((each) => (each.admitted ? each.max_usd : []))).toEqual([1, 1, 1]);
});

it("opens the breaker, tries one run after each cool-down, and recovers", async () => {
  const bench = await openBench();
  const { ask, db, scope, clock } = bench;
  const fail = async (unit: number) => settleAttempt(scope, db, (await ask(unit)).run_id, FAILED);
  for (const unit of [1, 2, 3, 4]) {
    await fail(unit);
  }
  for (const unit of [5, 6, 7]) {
    expect((await ask(unit)).codes).toEqual(["breaker_open"]);
  }
  expect(await attention(bench)).toContain("breaker_open null");
  expect(await called(bench)).toEqual([]);

  clock.ms += 15 * MINUTE;
  expect(await called(bench)).toContain(5);
  expect((await ask(6)).codes).toEqual(["breaker_open"]);
  await fail(5);
  clock.ms += 29 * MINUTE;
  expect((await ask(6)).codes).toEqual(["breaker_open"]);

  clock.ms += MINUTE;
  const trial = await ask(6);
  expect((await ask(7)).codes).toEqual(["breaker_open"]);
  await settleAttempt(scope, db, trial.run_id, SUCCEEDED);
  expect(await called(bench)).toEqual([7]);
  expect([(await ask(7)).admitted, (await ask(8)).admitted]).toEqual([true, true]);
  expect((await brakesView(db, 1, scope.now())).usage).toMatchObject({
    spent_usd: 8.8,
    unknown_cost_runs: 5,
  });
});

it("closes the breaker when the repository is resumed", async () => {
  const bench = await openBench();
  const { ask, db, scope } = bench;
  for (const unit of [1, 2, 3, 4]) {
    await settleAttempt(scope, db, (await ask(unit)).run_id, FAILED);
  }

  await turn(bench, "resume", { repository: scope.repository, unit: 5 });
  expect((await ask(5)).codes).toEqual(["breaker_open"]);
  await turn(bench, "resume", { repository: scope.repository, unit: null });
  expect((await ask(5)).admitted).toBe(true);
});

it("keeps each pause until it is lifted itself, and a stopped run stopped", async () => {
  const bench = await openBench();
  const { ask, db, scope } = bench;
  const { repository } = scope;
  const [first, second] = [await ask(1), await ask(2)];
  const everything = { repository: null, unit: null };

  expect((await turn(bench, "pause", { repository, unit: 1 })).cancelled_runs).toEqual(["run-1"]);
  expect(await wasStopped(db, second.run_id)).toBe(false);
  expect((await turn(bench, "pause", everything)).cancelled_runs).toEqual(["run-2"]);
  expect(await turn(bench, "resume", { repository, unit: null })).toMatchObject({
    changed: false,
    pauses: [{ covers: "everything" }],
  });
  expect((await ask(3)).codes).toEqual(["paused"]);

  await turn(bench, "resume", everything);
  expect(await wasStopped(db, second.run_id)).toBe(true);
  await settleAttempt(scope, db, first.run_id, FAILED);
  expect((await brakesView(db, 1, scope.now())).breaker.failures).toEqual([]);
  expect(await called(bench)).toEqual([3]);
  expect((await ask(1)).codes).toEqual(["paused"]);
  expect(await attention(bench)).toContain("agents_paused issue:1");
});

it("wakes only the next in line, and passes over one that has left or does not answer", async () => {
  const bench = await openBench({ concurrency: 1 });
  const { ask, db, scope, clock } = bench;
  const { run_id } = await ask(1);
  for (const unit of [2, 3, 4, 5]) {
    await ask(unit);
  }

  await settleAttempt(scope, db, run_id, SUCCEEDED);
  expect(await called(bench)).toEqual([2]);
  expect((await ask(1)).codes).toEqual(["concurrency"]);
  await leaveLine(scope, db, { unit: 2, operator: "Implement" });
  expect(await called(bench)).toEqual([3]);
  expect(await called(bench)).toEqual([]);
  clock.ms += 10 * MINUTE;
  expect(await called(bench)).toEqual([4]);
});

it("charges a run once, takes no refund, and goes on when the budget is raised", async () => {
  const bench = await openBench({ max_attempts: 1, budgets: { usd_per_unit: 3 } });
  const { ask, db, scope } = bench;
  for (const cost of [-5, Number.NaN, null]) {
    const { run_id } = await ask(1);
    await settleAttempt(scope, db, run_id, { outcome: "succeeded", cost });
    await settleAttempt(scope, db, run_id, { outcome: "succeeded", cost: 0 });
  }
  expect((await ask(1)).codes).toEqual(["unit_budget"]);
  expect(await attention(bench)).toContain("agent_budget_spent issue:1");
  expect(await called(bench)).toEqual([]);

  await keepValidConfig(db, 1, configSchema.parse({ agents: {} }));
  expect(await called(bench)).toEqual([1]);
});
