import type { WaitCode, WaitReason } from "../../model/brakes/admission.js";
import { dollars } from "../../model/brakes/money.js";
import type { Pause } from "../../model/brakes/pause.js";
import { listOf, quote } from "../gate/words.js";
import type { Means } from "./budget.js";
import { wallTime } from "./quiet.js";

/* A reason names no figure that moves with other units' runs: each change is a write to a card. */

const TO_RESUME: Record<Pause["covers"], string> = {
  unit: "A maintainer can comment `/resume` on the unit.",
  repository: "A maintainer can comment `/resume repo`, or run `proofgate resume`.",
  everything: "The server's operator can run `proofgate resume --all`.",
};

export function paused({ covers, unit, by, reason }: Pause): WaitReason {
  const places = {
    unit: `for #${unit}`,
    repository: "in this repository",
    everything: "on the whole server",
  };
  const why = reason === null ? "" : `: ${quote(reason)}`;
  const message = `Agents are paused ${places[covers]}, by ${quote(by)}${why}.`;
  return wait("paused", message, TO_RESUME[covers]);
}

export const BLOCKED = wait("blocked", "The unit has the label `blocked`.", "Remove the label.");

export function dependenciesOpen(numbers: readonly number[]): WaitReason {
  const names = listOf(numbers.map((number) => `#${number}`));
  const next = numbers.length === 1 ? "that is" : "they are";
  return wait("dependency_open", `It depends on ${names}.`, `It starts when ${next} closed.`);
}

export const UNIT_RUNNING = wait(
  "unit_running",
  "Another agent run for this unit is under way.",
  "It starts when that ends.",
);

export function unitBudgetSpent({ unit_needs, unit_left }: Means, budget: number): WaitReason {
  const left = `${dollars(Math.max(0, unit_left))} of its ${dollars(budget)}`;
  return wait(
    "unit_budget",
    `The unit's budget has ${left} left, and another run may cost ${dollars(unit_needs)}.`,
    "Raise `agents.budgets.usd_per_unit`, or finish the unit by hand.",
  );
}

/** `trialAt` is null once the cool-down is over. */
export function breakerOpen(trialAt: string | null, timeZone: string): WaitReason {
  const trial =
    trialAt === null
      ? "A single trial run decides whether it closes"
      : `A single trial run may start on ${moment(trialAt, timeZone)}`;
  return wait(
    "breaker_open",
    `The breaker is open: four of the last five agent runs failed. ${trial}.`,
    "Once the cause is mended, a maintainer's `/resume repo` closes it at once.",
  );
}

export function quiet(until: string | null, timeZone: string): WaitReason {
  return until === null
    ? wait(
        "quiet_window",
        "The quiet windows cover the whole week.",
        "Narrow `agents.quiet_windows`.",
      )
    : wait("quiet_window", "This is a quiet window.", `It ends on ${moment(until, timeZone)}.`);
}

export function runBudgetSpent(key: "runs_per_hour" | "runs_per_day", limit: number): WaitReason {
  const runs = `${limit} agent ${limit === 1 ? "run" : "runs"}`;
  const period = key === "runs_per_hour" ? "an hour" : "a day";
  return wait("run_budget", `The budget of ${runs} ${period} is used up.`, waitOrRaise(key));
}

export function dayBudgetSpent(budget: number): WaitReason {
  const message = `The budget of ${dollars(budget)} a day has too little left for another run.`;
  return wait("day_budget", message, waitOrRaise("usd_per_day"));
}

export function scopeOverlaps(unit: number): WaitReason {
  const message = `Its scope may overlap that of #${unit}, which goes first.`;
  return wait("scope_overlap", message, "It starts when that run ends.");
}

export function noSlot(concurrency: number): WaitReason {
  const agents = concurrency === 1 ? "one agent runs" : `${concurrency} agents run`;
  return wait("concurrency", `Only ${agents} at a time.`, "It starts in its turn.");
}

export const BUDGET_RESERVED = wait(
  "budget_reserved",
  "The rest of the day's budget is reserved for other runs.",
  "It starts if they leave enough.",
);

function waitOrRaise(key: string): string {
  return `It starts as older runs stop counting, or when \`agents.budgets.${key}\` is raised.`;
}

function moment(time: string, timeZone: string): string {
  return `${wallTime(time, timeZone)} (${timeZone})`;
}

function wait(code: WaitCode, message: string, next_step: string): WaitReason {
  return { code, message, next_step };
}
