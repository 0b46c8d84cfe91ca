import type { Config } from "../../model/config/schema.js";
import { digestOf } from "../../model/digest.js";
import { subjectIn } from "../../model/subject.js";
import { earliest } from "../../model/time.js";
import { advanceTimers, isDue } from "../../rules/proposals/timers.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import { markUrgent } from "../../store/ingest/intake.js";
import { proposalTimers, replaceProposalTimers } from "../../store/proposals/schedules.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { wakeAt } from "../../store/queue/timers.js";
import type { Scope } from "../scope.js";
import { runAnalysis } from "./analyse.js";
import { fileAccepted } from "./file.js";
import { exclusively, type Place } from "./place.js";

/** Proposes what is critical or scheduled, and files what is accepted. With neither, it makes no call. */
export async function reconcileProposals(scope: Scope): Promise<void> {
  const config = await lastValidConfig(scope.db, scope.repository.id);
  if (config !== null) {
    await exclusively(scope, (locked) => proposePressing(locked, config));
  }
  await fileAccepted(scope);
}

async function proposePressing(place: Place, config: Config): Promise<void> {
  const { db, repository } = place;
  const wasUrgent = await markUrgent(db, repository.id, false);
  const fellDue = await keepTime(place, config);
  if (wasUrgent || fellDue) {
    await runAnalysis(place, config, "pressing");
    await enqueue(db, [subjectIn(repository, "weekly", "")]);
  }
}

/** Sets the timer for the next scheduled proposal, and tells whether one has fallen due. */
async function keepTime({ db, repository, now }: Place, config: Config): Promise<boolean> {
  const time = now();
  const stored = await proposalTimers(db, repository.id);
  const timers = advanceTimers(config, stored, time);
  if (digestOf(timers) !== digestOf(stored)) {
    await replaceProposalTimers(db, repository.id, timers);
  }
  if (timers.length + stored.length > 0) {
    const soonest = earliest(timers.map(({ due_at }) => due_at));
    await wakeAt(db, subjectIn(repository, "proposals", ""), soonest);
  }
  return stored.some((timer) => isDue(timer, time));
}
