import { z } from "zod";
import { attemptSchema } from "../../model/agent/attempt.js";
import { waitReasonSchema } from "../../model/brakes/admission.js";
import { breakerSchema, CLOSED_BREAKER } from "../../model/brakes/breaker.js";
import { pauseSchema } from "../../model/brakes/pause.js";
import { budgetsSchema } from "../../model/config/agents.js";
import { assumedCost, usageOf } from "../../rules/brakes/budget.js";
import { limitsOf } from "../../rules/brakes/facts.js";
import { quietAt } from "../../rules/brakes/quiet.js";
import { daysBefore } from "../../rules/weekly/calendar.js";
import { attemptsSince } from "../../store/agent/attempts.js";
import { findBreaker } from "../../store/brakes/breakers.js";
import { pausesOf } from "../../store/brakes/pauses.js";
import { reservationsOf } from "../../store/brakes/reservations.js";
import { waitsOf } from "../../store/brakes/waits.js";
import { listUnits } from "../../store/frontier/units.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import type { Db } from "../../store/tables.js";
import { chargeOf } from "../brakes/state.js";

const ATTEMPT_DAYS = 7;
const MOST_ATTEMPTS = 50;

const workSchema = z.object({
  unit: z.number(),
  /** Null once the unit is closed. */
  title: z.string().nullable(),
  operator: z.string(),
  since: z.string(),
});

const attemptRowSchema = attemptSchema.pick({
  unit_number: true,
  number: true,
  operator: true,
  agent: true,
  outcome: true,
  cost_usd: true,
  started_at: true,
  run_url: true,
  pull_number: true,
});

const brakesViewSchema = z.object({
  /** The first that holds. A pause of single units does not count. */
  state: z.enum(["off", "paused", "breaker_open", "quiet", "running", "idle"]),
  pauses: z.array(pauseSchema),
  breaker: breakerSchema,
  quiet_until: z.string().nullable(),
  /** Null without an `agents:` section. `assumed_usd` is what a run of unknown cost counts as. */
  limits: budgetsSchema.extend({ concurrency: z.number(), assumed_usd: z.number() }).nullable(),
  /** Over the last hour, and the last 24 hours. `spent_usd` holds what is assumed, too. */
  usage: z.object({
    runs_this_hour: z.number(),
    runs_today: z.number(),
    spent_usd: z.number(),
    reserved_usd: z.number(),
    unknown_cost_runs: z.number(),
  }),
  running: z.array(workSchema.extend({ reserved_usd: z.number(), cancelling: z.boolean() })),
  /** Longest first. */
  waiting: z.array(workSchema.extend({ reasons: z.array(waitReasonSchema) })),
});
export type BrakesView = z.infer<typeof brakesViewSchema>;

export const agentsViewSchema = brakesViewSchema.extend({
  /** The newest 50 of the last week. */
  attempts: z.array(attemptRowSchema),
});
export type AgentsView = z.infer<typeof agentsViewSchema>;

export async function agentsView(db: Db, repositoryId: number, now: string): Promise<AgentsView> {
  const attempts = await attemptsSince(db, repositoryId, daysBefore(now, ATTEMPT_DAYS));
  const newest = attempts.slice(-MOST_ATTEMPTS).reverse();
  return {
    ...(await brakesView(db, repositoryId, now)),
    attempts: attemptRowSchema.array().parse(newest),
  };
}

export async function brakesView(db: Db, repositoryId: number, now: string): Promise<BrakesView> {
  const limits = limitsOf(await lastValidConfig(db, repositoryId));
  const runs = await reservationsOf(db, repositoryId, { since: daysBefore(now, 1) });
  const units = await listUnits(db, repositoryId, "open");
  const titles = new Map(units.map(({ number, title }) => [number, title]));
  const named = (unit: number): { unit: number; title: string | null } => ({
    unit,
    title: titles.get(unit) ?? null,
  });
  const unknown = runs.filter(({ ended_at, cost_usd }) => ended_at !== null && cost_usd === null);
  const quiet = limits && quietAt(limits.quiet_windows, limits.timezone, now);
  const view = {
    pauses: await pausesOf(db, repositoryId),
    breaker: (await findBreaker(db, repositoryId)) ?? CLOSED_BREAKER,
    quiet_until: quiet?.until ?? null,
    limits: limits && {
      ...limits.budgets,
      concurrency: limits.concurrency,
      assumed_usd: assumedCost(limits),
    },
    usage: { ...usageOf(runs.map(chargeOf), now), unknown_cost_runs: unknown.length },
    running: runs
      .filter(({ ended_at }) => ended_at === null)
      .map(({ unit_number, operator, started_at, reserved_usd, stopped_at }) => ({
        ...named(unit_number),
        operator,
        since: started_at,
        reserved_usd,
        cancelling: stopped_at !== null,
      })),
    waiting: (await waitsOf(db, repositoryId)).map(({ unit_number, operator, since, reasons }) => ({
      ...named(unit_number),
      operator,
      since,
      reasons,
    })),
  };
  return { state: stateOf(view, quiet !== null), ...view };
}

function stateOf(view: Omit<BrakesView, "state">, isQuiet: boolean): BrakesView["state"] {
  const states = [
    ["paused", view.pauses.some(({ unit }) => unit === null)],
    ["off", view.limits === null],
    ["breaker_open", view.breaker.open !== null],
    ["quiet", isQuiet],
    ["running", view.running.length > 0],
  ] as const;
  return states.find(([, holds]) => holds)?.[0] ?? "idle";
}
