import { type EditedIssue, readEditedIssue } from "../../github/read/own-issue.js";
import { editIssue } from "../../github/write/issues.js";
import { weeklyBody } from "../../markdown/weekly/body.js";
import { readSheet } from "../../markdown/weekly/boxes.js";
import { boxesOf } from "../../store/weekly/boxes.js";
import { editsOf, forgetEdits } from "../../store/weekly/edits.js";
import {
  latestWeek,
  nextUntendedWeek,
  noteWritten,
  type StoredWeek,
  updateWeek,
  weekKey,
} from "../../store/weekly/weeks.js";
import { forgetOwnIssue, knownOwnIssue, markedBody, markSeen } from "../own-issue.js";
import { type Scope, threadIn } from "../scope.js";
import { followProposals } from "./proposals.js";
import { answerTicks, carryOutAccepted } from "./ticks.js";

/** Brings each issue that needs it in line with its record. With none, it costs no call. */
export async function tendIssues(scope: Scope): Promise<void> {
  const { db, repository } = scope;
  await followProposals(scope);
  for (
    let week = await nextUntendedWeek(db, repository.id);
    week !== null;
    week = await nextUntendedWeek(db, repository.id)
  ) {
    await tend(scope, week);
  }
}

/** A week's body without its marker. It counts as the App's own text from now on. */
export async function composeBody(scope: Scope, week: StoredWeek): Promise<string> {
  const boxes = await boxesOf(scope.db, scope.repository.id);
  const shown = boxes.filter((box) => box.week === week.week && box.state !== "lapsed");
  const markdown = weeklyBody(week, shown, await successorOf(scope, week));
  await noteWritten(scope.db, week, readSheet(markedBody(weekKey(week.week), markdown)).digest);
  return markdown;
}

async function tend(scope: Scope, week: StoredWeek): Promise<void> {
  const key = weekKey(week.week);
  const own = await knownOwnIssue(scope, key);
  // Taken before the read, so that GitHub's history has had every chance to hold them too.
  const delivered = own ? await editsOf(scope.db, threadIn(scope, own.number)) : [];
  const issue = own && (await readEditedIssue(scope.api, own.number));
  if (own === null || issue === null) {
    await updateWeek(scope.db, week, { state: "absent" });
    await forgetOwnIssue(scope, key);
  } else {
    await answerTicks(scope, week, issue, delivered);
    await carryOutAccepted(scope);
    await followProposals(scope);
    await write(scope, week, { ...issue, number: own.number });
    await updateWeek(scope.db, week, { outdated: false });
    await markSeen(scope, own);
  }
  await forgetEdits(scope.db, delivered);
}

async function write(
  scope: Scope,
  week: StoredWeek,
  issue: EditedIssue & { number: number },
): Promise<void> {
  const body = markedBody(weekKey(week.week), await composeBody(scope, week));
  const differs = body !== issue.body.replaceAll("\r\n", "\n").trimEnd();
  // One that a person has opened again stays open.
  const closes = week.state === "past" && week.outdated && issue.open;
  if (differs || closes) {
    await editIssue(scope.api, issue.number, {
      ...(differs && { body }),
      ...(closes && { state: "closed", state_reason: "completed" }),
    });
  }
}

async function successorOf(scope: Scope, { state }: StoredWeek): Promise<number | null> {
  const latest =
    state === "past"
      ? await latestWeek(scope.db, scope.repository.id, { states: ["current"] })
      : null;
  return latest && ((await knownOwnIssue(scope, weekKey(latest.week)))?.number ?? null);
}
