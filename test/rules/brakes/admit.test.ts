import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { AdmissionFacts, Charge } from "../../../src/model/brakes/admission.js";
import { CLOSED_BREAKER } from "../../../src/model/brakes/breaker.js";
import { configSchema } from "../../../src/model/config/schema.js";
import { compileGlobs } from "../../../src/model/glob.js";
import { decideAdmission } from "../../../src/rules/brakes/admit.js";
import { admissionFacts, limitsOf } from "../../../src/rules/brakes/facts.js";
import type { Tree } from "../../support/contract-descriptions.js";

const NOW = "2026-03-04T12:00:00.000Z";
const at = (minutes: number) => new Date(Date.parse(NOW) + minutes * 60_000).toISOString();

function facts({ agents = {}, candidate = {}, ...rest }: Tree = {}): AdmissionFacts {
  const limits = limitsOf(configSchema.parse({ agents })) ?? expect.fail("No limits");
  const own = { unit: 1, operator: "Implement", globs: ["a"], open_dependencies: [] };
  const state = { limits, pauses: [], breaker: CLOSED_BREAKER, charges: [], now: NOW };
  const whole = { ...own, blocked: false, ...candidate };
  return { ...admissionFacts({ ...state, ...rest }, whole, []), ahead: rest.ahead ?? [] };
}

const ended = (unit: number, usd: number, minutesAgo = 5): Charge => ({
  unit,
  usd,
  started_at: at(-minutesAgo),
  running: false,
  globs: [],
});
const running = (unit: number, glob = `u${unit}`, usd = 10): Charge => ({
  ...ended(unit, usd),
  running: true,
  globs: [glob],
});
const rival = (unit: number, ...globs: string[]) => ({ unit, globs, needs_usd: 1.66 });
const pause = (covers: string, unit: number | null = null) => ({
  pauses: [{ covers, unit, by: "admin", reason: null, since: NOW }],
});
const open = (trial_at: string) => ({
  failures: [],
  open: { since: at(-60), trial_at, failed_trials: 0 },
});
const budgets = (limits: Tree) => ({ budgets: limits });

describe("a unit waits", () => {
  it.each<[string, Tree, string, string | null]>([
    ["while the server is paused", pause("everything"), "paused", null],
    ["while its repository is paused", pause("repository"), "paused", null],
    ["while it is paused", pause("unit", 1), "paused", null],
    ["with the label blocked", { candidate: { blocked: true } }, "blocked", null],
    ["for a dependency", { candidate: { open_dependencies: [7] } }, "dependency_open", null],
    ["for its own run", { charges: [running(1, "a")] }, "unit_running", null],
    ["in a quiet window", { agents: { quiet_windows: [{ to: "13:00" }] } }, "quiet_window", at(60)],
    ["while the breaker cools down", { breaker: open(at(9)) }, "breaker_open", at(9)],
    ["during the trial", { breaker: open(NOW), charges: [running(2)] }, "breaker_open", null],
    ["if the trial is another's", { breaker: open(NOW), ahead: [rival(2)] }, "breaker_open", null],
    ["for a slot", { charges: [running(2), running(3)] }, "concurrency", null],
    ["for its turn", { charges: [running(2)], ahead: [rival(3, "c")] }, "concurrency", null],
    ["for a running scope", { charges: [running(2, "a/b/*.ts")] }, "scope_overlap", null],
    [
      "behind a wider scope that came first",
      { charges: [running(2)], ahead: [rival(3, "**")] },
      "scope_overlap",
      null,
    ],
    [
      "for the hour's runs",
      { agents: budgets({ runs_per_hour: 2 }), charges: [ended(2, 0, 50), ended(3, 0)] },
      "run_budget",
      at(10),
    ],
    [
      "if the hour's last run is another's",
      { agents: budgets({ runs_per_hour: 1 }), ahead: [rival(2)] },
      "run_budget",
      null,
    ],
    [
      "for the day's runs",
      { agents: budgets({ runs_per_day: 1 }), charges: [ended(2, 0, 1400)] },
      "run_budget",
      at(40),
    ],
    [
      "with less left of the day than another's run cost",
      { agents: budgets({ usd_per_day: 7 }), charges: [ended(2, 4)] },
      "day_budget",
      at(1435),
    ],
    ["for the day's money", { charges: [ended(2, 49, 1400)] }, "day_budget", at(40)],
    [
      "for money that is reserved",
      { charges: [ended(2, 39), running(3)] },
      "budget_reserved",
      at(1435),
    ],
    [
      "with its own money gone, however long ago",
      { charges: [ended(1, 9, 9999)] },
      "unit_budget",
      null,
    ],
    ["with less left than it once cost", { charges: [ended(1, 6)] }, "unit_budget", null],
    ["on a budget of nothing", { agents: budgets({ usd_per_day: 0 }) }, "day_budget", null],
  ])("%s", (_, given, code, wake_at) => {
    expect(decideAdmission(facts(given))).toMatchObject({
      verdict: "DEGRADE",
      reason_codes: [code],
      wake_at,
      actions: [],
    });
  });

  it.each<[Tree, boolean]>([
    [pause("repository"), true],
    [{ charges: [running(2, "**")] }, true],
    [pause("unit", 1), false],
    [{ candidate: { open_dependencies: [7] } }, false],
    [{ charges: [ended(1, 10)] }, false],
  ])("and holds others up only if nothing of its own is the cause: %j", (given, in_line) => {
    expect(decideAdmission(facts(given)).in_line).toBe(in_line);
  });
});

describe("a unit starts", () => {
  it.each<[string, Tree, Tree]>([
    ["with its whole budget", {}, { usd: 10, assumed_usd: 1.66, trial: false }],
    ["while another is paused", pause("unit", 2), { usd: 10 }],
    ["with what it has left", { charges: [ended(1, 0.1), ended(1, 0.2)] }, { usd: 9.7 }],
    [
      "with what the day has left",
      { agents: budgets({ usd_per_day: 15 }), charges: [ended(2, 2), running(3)] },
      { usd: 3 },
    ],
    ["leaving money for the other slot", { agents: budgets({ usd_per_day: 8 }) }, { usd: 4 }],
    ["on a day's budget below its share", { agents: budgets({ usd_per_day: 1 }) }, { usd: 1 }],
    ["once older runs stop counting", { charges: [ended(2, 50, 1440)] }, { usd: 10 }],
    ["as the trial", { breaker: open(NOW) }, { trial: true }],
    ["past one that a scope holds", { charges: [running(2)], ahead: [rival(3, "u2")] }, {}],
    [
      "beside any scope, if it only reads",
      { candidate: { globs: [] }, charges: [running(2, "**")] },
      {},
    ],
  ])("%s", (_, given, reserve) => {
    expect(decideAdmission(facts(given))).toMatchObject({ verdict: "ACCEPT", actions: [reserve] });
  });

  it.each([1, 4, 7, 50])(
    "%i times, and for a Plan and a Review, if no cost is reported",
    (most) => {
      const agents = { max_attempts: most, budgets: { runs_per_hour: 99, runs_per_day: 99 } };
      const charges: Charge[] = [];
      for (let run = 0; run < most + 2; run += 1) {
        const [reserve = expect.fail(`Run ${run}`)] = decideAdmission(
          facts({ agents, charges }),
        ).actions;
        expect(reserve.assumed_usd).toBeGreaterThan(0);
        charges.push(ended(1, reserve.assumed_usd));
      }
    },
  );
});

it("never starts beside a scope that shares a path", () => {
  const part = fc.constantFrom("a", "b", "a.ts", "*", "**", "*.ts", "{a,b}", "[ab]", "?", ".");
  const glob = fc
    .tuple(fc.constantFrom("", "/", "./"), fc.array(part, { minLength: 1, maxLength: 3 }))
    .map(([start, parts]) => start + parts.join("/"));
  const paths = ["", "a/", "b/", "a/a/", "a/b/", "b/a/"].flatMap((folder) =>
    ["a", "b", "a.ts"].map((name) => folder + name),
  );
  const base = facts();
  const keptApart = fc.property(glob, glob, (mine, theirs) => {
    fc.pre(paths.filter(compileGlobs([mine])).some(compileGlobs([theirs])));
    const candidate = { ...base.candidate, globs: [mine] };
    const decision = decideAdmission({ ...base, candidate, charges: [running(2, theirs)] });
    expect(decision.reason_codes).toEqual(["scope_overlap"]);
  });
  fc.assert(keptApart, { seed: 8, numRuns: 300 });
});
