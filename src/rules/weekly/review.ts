import type { FrontierUnit, Move, ProjectRecord } from "../../model/frontier.js";
import type { WeeklyAction } from "../../model/weekly.js";
import { isRunnableKind } from "../runs/operators.js";
import { daysBetween } from "./calendar.js";
import type { ReviewFacts, WaitingPull } from "./facts.js";
import { type Hold, holdsOf } from "./holds.js";
import { type Shift, shiftsOf } from "./shifts.js";

const MOST_TARGETS = 3;
const STALE_DAYS = 14;
/** An overdue unit that has had no work for this long is offered for archiving. */
const ARCHIVE_IDLE_DAYS = 7;

export interface OpenUnit extends FrontierUnit {
  /** Whole days since its horizon ended. Null while it has not. */
  overdue_days: number | null;
  idle_days: number;
}

type ActionOf<Type> = Extract<WeeklyAction, { type: Type }>;

/** A decision to put to the maintainers, with its grounds. */
export type Offer =
  | { action: ActionOf<"catch_up" | "check_in">; project: ProjectRecord; late_days: number }
  | { action: ActionOf<"promote_unit" | "archive_unit">; unit: OpenUnit };

/** What a weekly issue says. Each list has what matters most first. */
export interface Review {
  facts: ReviewFacts;
  targets: Move[];
  offers: Offer[];
  shifts: Shift[];
  done: FrontierUnit[];
  unproven: FrontierUnit[];
  active: OpenUnit[];
  blocked: OpenUnit[];
  overdue: OpenUnit[];
  /** Those that are idle and not yet overdue. */
  stale: OpenUnit[];
  promotable: OpenUnit[];
  blocked_pulls: WaitingPull[];
  stale_pulls: (WaitingPull & { idle_days: number })[];
  holds: Hold[];
}

export function decideReview(facts: ReviewFacts): Review {
  const { frontier, since, now } = facts;
  const open = openUnits(facts);
  const done = (frontier?.units ?? []).filter(
    ({ state, closed_at }) => state === "done" && closed_at !== null && closed_at >= since,
  );
  const overdue = open.filter(({ overdue_days }) => overdue_days !== null);
  const promotable = open.filter(({ promotion_suggested }) => promotion_suggested);
  const pulls = facts.open_pulls
    .map((pull) => ({ ...pull, idle_days: daysBetween(pull.activity_at, now) }))
    .sort((a, b) => b.idle_days - a.idle_days);
  return {
    facts,
    targets: targetsOf(frontier?.moves ?? []),
    offers: [...catchUps(facts), ...promotable.map(promotion), ...archivings(overdue)],
    shifts: shiftsOf(facts.changes),
    done: done.filter(({ unproven }) => !unproven),
    unproven: done.filter(({ unproven }) => unproven),
    active: open.filter(({ state }) => state === "active"),
    blocked: open.filter(({ state }) => state === "blocked"),
    overdue,
    stale: open.filter((unit) => unit.overdue_days === null && unit.idle_days >= STALE_DAYS),
    promotable,
    blocked_pulls: pulls.filter((pull) => pull.verdict === "REJECT" && pull.idle_days < STALE_DAYS),
    stale_pulls: pulls.filter(({ idle_days }) => idle_days >= STALE_DAYS),
    holds: holdsOf(facts),
  };
}

/** The one whose horizon ends first comes first. */
function openUnits({ frontier, unit_work, now }: ReviewFacts): OpenUnit[] {
  const oldestFirst = unit_work.toSorted((a, b) => Date.parse(a.at) - Date.parse(b.at));
  const lastWork = new Map(oldestFirst.map(({ number, at }) => [number, at]));
  return (frontier?.units ?? [])
    .filter(({ state }) => state !== "done" && state !== "archived")
    .map((unit) => ({
      ...unit,
      overdue_days: unit.due < now ? daysBetween(unit.due, now) : null,
      idle_days: Math.min(
        daysBetween(unit.created_at, now),
        daysBetween(lastWork.get(unit.number) ?? unit.created_at, now),
      ),
    }))
    .sort((a, b) => Date.parse(a.due) - Date.parse(b.due));
}

/** The best move of each project or unit, so that one broken project does not take every place. */
function targetsOf(moves: readonly Move[]): Move[] {
  const best = new Map<string | number | null, Move>();
  for (const move of moves) {
    const about = move.unit ?? move.project_id;
    best.set(about, best.get(about) ?? move);
  }
  return [...best.values()].slice(0, MOST_TARGETS);
}

function catchUps({ frontier, now }: ReviewFacts): Offer[] {
  return (frontier?.projects ?? [])
    .filter(({ cadence }) => cadence.state === "catch_up")
    .map((project) => ({
      action: {
        type: isRunnable(project) ? "catch_up" : "check_in",
        project_id: project.project_id,
      },
      project,
      late_days: daysBetween(project.cadence.next_checkin_due, now),
    }));
}

/** Where a machine can run nothing, only a person can catch up. */
function isRunnable({ endpoints }: ProjectRecord): boolean {
  return endpoints.some(({ check_kind }) => isRunnableKind(check_kind));
}

function promotion(unit: OpenUnit): Offer {
  return { action: { type: "promote_unit", number: unit.number }, unit };
}

/** A unit that waits for another is not idle by choice. */
function archivings(overdue: readonly OpenUnit[]): Offer[] {
  return overdue
    .filter(
      ({ idle_days, blocked_by }) => idle_days >= ARCHIVE_IDLE_DAYS && blocked_by.length === 0,
    )
    .map((unit) => ({ action: { type: "archive_unit", number: unit.number }, unit }));
}
