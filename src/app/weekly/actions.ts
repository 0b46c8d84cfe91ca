import { readIssue } from "../../github/read/issue.js";
import { editIssue } from "../../github/write/issues.js";
import { titleOf } from "../../markdown/weekly/proposals.js";
import { sentence } from "../../markdown/weekly/words.js";
import type { WeeklyAction } from "../../model/weekly.js";
import { recordCheckIn } from "../../store/frontier/check-ins.js";
import { startOperator } from "../operators/start.js";
import { orRefusal } from "../or-refusal.js";
import { promoteUnit } from "../promote/promote.js";
import { answerProposal } from "../proposals/answer.js";
import { fileProposal } from "../proposals/file.js";
import type { Scope } from "../scope.js";

export interface Order {
  /** The same for every try at one tick. */
  key: string;
  login: string;
  /** The weekly issue that shows the box. */
  issue: number | null;
}

/** Markdown of one line. After a refusal the box can be ticked again. */
export type Result = { outcome: string } | { refusal: string };

/** Safe to repeat with the same order. A fault that may pass is thrown, for the queue to retry. */
export async function carryOut(scope: Scope, action: WeeklyAction, order: Order): Promise<Result> {
  const tried = await orRefusal(async () => ({ result: await perform(scope, action, order) }));
  return "refusal" in tried ? { refusal: sentence(tried.refusal) } : tried.result;
}

function perform(scope: Scope, action: WeeklyAction, order: Order): Promise<Result> {
  switch (action.type) {
    case "archive_unit":
      return archive(scope, action.number);
    case "catch_up":
      return catchUp(scope, action.project_id, order);
    case "check_in":
      return checkIn(scope, action.project_id, order);
    case "promote_unit":
      return promote(scope, action.number);
    case "accept_proposal":
      return accept(scope, action.id, order);
    case "reject_proposal":
      return reject(scope, action.id, order);
  }
}

async function archive(scope: Scope, number: number): Promise<Result> {
  const { issue } = await readIssue(scope.api, number, []);
  if (issue === null) {
    return { outcome: "That issue is gone, so there was nothing to archive." };
  }
  if (issue.state === "closed" && issue.state_reason !== "not_planned") {
    return { outcome: `#${number} was closed already, and is left as it is.` };
  }
  if (issue.state === "open") {
    await editIssue(scope.api, number, { state: "closed", state_reason: "not_planned" });
  }
  return { outcome: `Archived #${number}. Reopen it to take that back.` };
}

async function catchUp(scope: Scope, project_id: string, order: Order): Promise<Result> {
  const started = await startOperator(scope, {
    op_id: "FreshnessCheck",
    project_id,
    requested_by: order.login,
    key: order.key,
    ...(order.issue !== null && { thread_number: order.issue }),
  });
  return "refusal" in started
    ? started
    : { outcome: "Started `FreshnessCheck`: its result is in a comment below." };
}

async function checkIn(scope: Scope, project_id: string, { key }: Order): Promise<Result> {
  const { db, repository } = scope;
  const at = scope.now();
  await recordCheckIn(db, { repository_id: repository.id, project_id, at, source: "tick", key });
  return { outcome: "Checked in. Its endpoints still need their own evidence." };
}

async function promote(scope: Scope, number: number): Promise<Result> {
  const promotion = await promoteUnit(scope, number);
  return "refusal" in promotion
    ? promotion
    : { outcome: `Merge #${promotion.number} to make it a project.` };
}

async function accept(scope: Scope, id: string, { login }: Order): Promise<Result> {
  const accepted = await answerProposal(scope, id, { verdict: "accept", by: login, note: null });
  const filed = await fileProposal(scope, accepted);
  return "refusal" in filed
    ? { refusal: sentence(filed.refusal) }
    : { outcome: `Filed as #${filed.unit?.number}.` };
}

async function reject(scope: Scope, id: string, { login }: Order): Promise<Result> {
  const rejected = await answerProposal(scope, id, { verdict: "reject", by: login, note: null });
  return { outcome: `Rejected: ${titleOf(rejected)}.` };
}
