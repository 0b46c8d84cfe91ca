import { weeklyTitle } from "../../markdown/weekly/body.js";
import { offerLabel } from "../../markdown/weekly/offers.js";
import { weeklyPage } from "../../markdown/weekly/page.js";
import type { Config } from "../../model/config/schema.js";
import { GOVERNANCE_LABEL } from "../../model/weekly.js";
import { eveOf } from "../../rules/weekly/calendar.js";
import { carryOver } from "../../rules/weekly/carry-over.js";
import { decideReview } from "../../rules/weekly/review.js";
import { inTransaction } from "../../store/transaction.js";
import { boxesOf, keepBox } from "../../store/weekly/boxes.js";
import { evidenceMark } from "../../store/weekly/usage.js";
import {
  keepWeek,
  latestWeek,
  type StoredWeek,
  updateWeek,
  weekKey,
} from "../../store/weekly/weeks.js";
import { ensureOwnIssue, recoverOwnIssue } from "../own-issue.js";
import { runAnalysis } from "../proposals/analyse.js";
import { fileAccepted } from "../proposals/file.js";
import type { Scope } from "../scope.js";
import { gatherFacts } from "./facts.js";
import { proposalBoxes } from "./proposals.js";
import { composeBody, tendIssues } from "./tend.js";

/** Opens a week's issue and closes the one before, or brings its report up to date. */
export async function openWeek(scope: Scope, config: Config, name: string): Promise<number> {
  const { db, repository } = scope;
  const unfinished = await latestWeek(db, repository.id, { states: ["opening"] });
  if (unfinished !== null && unfinished.week !== name) {
    await settleUnfinished(scope, unfinished);
  }
  const current = await latestWeek(db, repository.id, { states: ["current"] });
  if (current !== null) {
    // A tick whose webhook was lost is answered before its box moves on.
    await updateWeek(db, current, { outdated: true });
    await tendIssues(scope);
  }

  await runAnalysis(scope, config, "everything");
  await fileAccepted(scope);
  const week = await prepare(scope, config, name);
  const { number, created } = await ensureOwnIssue(scope, {
    key: weekKey(name),
    owner: "weekly",
    title: weeklyTitle(name),
    body: await composeBody(scope, week),
    labels: [GOVERNANCE_LABEL],
    adoptSince: eveOf(name, config.timezone),
  });
  await makeCurrent(scope, week, { outdated: !created });
  await tendIssues(scope);
  return number;
}

/** A server stopped while it opened the issue of a week that is now over. */
export async function settleUnfinished(scope: Scope, week: StoredWeek): Promise<void> {
  if ((await recoverOwnIssue(scope, weekKey(week.week))) === null) {
    await updateWeek(scope.db, week, { state: "absent" });
  } else {
    await makeCurrent(scope, week, { outdated: true });
  }
}

/** Stores the report and the boxes, so that GitHub never shows a box that the App has no record of. */
async function prepare(scope: Scope, config: Config, week: string): Promise<StoredWeek> {
  const { db, repository } = scope;
  const current = await latestWeek(db, repository.id, { states: ["current"] });
  const evidence_mark = await evidenceMark(db, repository.id);
  const facts = await gatherFacts(scope, config, week);
  const review = decideReview(facts);
  const offers = review.offers.map((offer) => ({ action: offer.action, label: offerLabel(offer) }));
  const proposals = await proposalBoxes(scope, offers);
  const boxes = carryOver(await boxesOf(db, repository.id), [...offers, ...proposals], week);
  return inTransaction(db, async (tx) => {
    for (const box of boxes) {
      await keepBox(tx, repository.id, box);
    }
    return keepWeek(tx, {
      repository_id: repository.id,
      week,
      opened_at: facts.now,
      evidence_mark,
      state: current?.week === week ? "current" : "opening",
      ...weeklyPage(review),
    });
  });
}

function makeCurrent(scope: Scope, week: StoredWeek, issue: { outdated: boolean }): Promise<void> {
  return inTransaction(scope.db, async (tx) => {
    const before = await latestWeek(tx, scope.repository.id, { states: ["current"] });
    if (before !== null && before.week !== week.week) {
      await updateWeek(tx, before, { state: "past", outdated: true });
    }
    await updateWeek(tx, week, { state: "current", ...issue });
  });
}
