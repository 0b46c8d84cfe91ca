import { MINUTE_MS } from "../../model/config/duration.js";
import { type Objective, placeOf } from "../../model/config/objective.js";
import type { Reading } from "../../model/outcomes/outcome.js";
import { subjectIn } from "../../model/subject.js";
import { earliest } from "../../model/time.js";
import { decideOutcome, type OutcomeFacts } from "../../rules/outcomes/decide.js";
import { daysBefore } from "../../rules/weekly/calendar.js";
import { findOutcomes, keepComparison, type StoredOutcome } from "../../store/outcomes/outcomes.js";
import { type BranchRun, landingTimes, newestRunIn } from "../../store/outcomes/readings.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { wakeAt } from "../../store/queue/timers.js";
import { inTransaction } from "../../store/transaction.js";
import { record } from "../ledger.js";
import { DEFAULT_BRANCH } from "../runs/plan.js";
import type { Scope } from "../scope.js";

/** How soon to look again for a run that was under way when the window closed. */
const RUN_WAIT_MS = 5 * MINUTE_MS;

/** Scores each objective of a unit whose window has passed. It makes no call to GitHub. */
export async function reconcileOutcome(scope: Scope, id: string): Promise<void> {
  const { db, repository } = scope;
  const now = Date.parse(scope.now());
  const outcomes = await findOutcomes(db, repository.id, { unit: Number(id) });
  const wakes: string[] = [];
  for (const outcome of outcomes.filter(({ comparison }) => comparison === null)) {
    const due = Date.parse(outcome.due_at);
    const facts = due <= now ? await factsOf(scope, outcome) : null;
    if (facts === null) {
      wakes.push(new Date(due <= now ? now + RUN_WAIT_MS : due).toISOString());
    } else {
      await score(scope, outcome.unit, facts);
    }
  }
  await wakeAt(db, subjectIn(repository, "outcome", id), earliest(wakes));
}

/** Null while a run that counts is under way. A unit with no merge runs from its opening to its close. */
async function factsOf(scope: Scope, outcome: StoredOutcome): Promise<OutcomeFacts | null> {
  const { db, repository } = scope;
  const { objective, opened_at, due_at } = outcome;
  const { first, last } = await landingTimes(db, repository.id, outcome);
  const finished = last ?? daysBefore(due_at, objective.window_days);
  const of = {
    repository_id: repository.id,
    subject: DEFAULT_BRANCH,
    endpoint_id: objective.endpoint_id,
  };
  const before = await newestRunIn(db, of, { from: null, to: first ?? opened_at });
  const after = await newestRunIn(db, of, { from: finished, to: due_at });
  if (before?.result === null || after?.result === null) {
    return null;
  }
  return {
    objective,
    before: before && readingOf(before, objective),
    after: after && readingOf(after, objective),
  };
}

function readingOf({ result, ...run }: BranchRun, objective: Objective): Reading {
  const { artifact, json_path } = placeOf(objective);
  const found = result?.numbers?.find(
    (each) => each.artifact === artifact && each.json_path === json_path,
  );
  const value = found?.value ?? null;
  const problem = value === null ? (found?.problem ?? "That run did not measure it.") : null;
  return { ...run, value, problem };
}

function score(scope: Scope, unit: number, facts: OutcomeFacts): Promise<void> {
  const { repository } = scope;
  const { objective, before, after } = facts;
  const decision = decideOutcome(facts);
  const comparison = { result: decision.verdict, score: decision.actions[0].score, before, after };
  const of = { repository_id: repository.id, unit, objective_id: objective.id };
  return inTransaction(scope.db, async (tx) => {
    await keepComparison(tx, of, { comparison, scored_at: scope.now() });
    await record(scope, tx, {
      kind: "outcome_decision",
      subject: `issue:${unit}`,
      input: facts,
      ...decision,
    });
    await enqueue(tx, [subjectIn(repository, "issue", unit)]);
  });
}
