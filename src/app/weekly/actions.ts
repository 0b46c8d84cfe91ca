import { isRefusal } from "../../github/errors.js";
import { readIssue } from "../../github/read/issue.js";
import { editIssue } from "../../github/write/issues.js";
import { sentence } from "../../markdown/weekly/words.js";
import { messageOf, UserError } from "../../model/user-error.js";
import type { WeeklyAction } from "../../model/weekly.js";
import { recordCheckIn } from "../../store/frontier/check-ins.js";
import { startOperator } from "../operators/start.js";
import { promoteUnit } from "../promote/promote.js";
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
  try {
    switch (action.type) {
      case "archive_unit":
        return await archive(scope, action.number);
      case "catch_up":
        return await catchUp(scope, action.project_id, order);
      case "check_in":
        return await checkIn(scope, action.project_id, order);
      case "promote_unit":
        return await promote(scope, action.number);
    }
  } catch (error) {
    if (isRefusal(error)) {
      return { refusal: sentence(`GitHub said "${messageOf(error)}".`) };
    }
    if (error instanceof UserError) {
      return { refusal: sentence(error.message) };
    }
    throw error;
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
