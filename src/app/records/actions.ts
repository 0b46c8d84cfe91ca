import { followUpUnit } from "../../markdown/records/follow-up.js";
import { reviewRequest } from "../../markdown/records/notices.js";
import type { JudgedRecord, RecordDecision } from "../../model/records/record.js";
import { findRecord, updateRecord } from "../../store/records/records.js";
import { unlessRefused } from "../gate/cosmetic.js";
import { ensureOwnIssue, knownOwnIssue } from "../own-issue.js";
import { postOnce } from "../post-once.js";
import { type Scope, threadIn } from "../scope.js";
import { followUpKey, type RecordContext } from "./context.js";

/** Carries out all but the label, which goes with the card. Each is safe to repeat. */
export async function carryOut(
  scope: Scope,
  context: RecordContext,
  { verdict, actions }: RecordDecision,
  today: string,
): Promise<void> {
  const { number, created_at } = context.issue;
  const thread = threadIn(scope, number);
  let due_on = context.stored?.due_on ?? null;
  for (const action of actions) {
    if (action.type === "set_due_date" && due_on === null) {
      due_on = action.due_on;
      await updateRecord(scope.db, thread, { due_on });
    } else if (action.type === "open_follow_up" && due_on !== null) {
      const unit = followUpUnit(context.record, { number, today, due_on });
      const key = followUpKey(context);
      await ensureOwnIssue(scope, { ...unit, key, owner: null, adoptSince: created_at });
    } else if (action.type === "ask_reviewer") {
      const markdown = reviewRequest(action.reviewers, verdict === "ACCEPT");
      const marker = `<!-- proofgate:review ${action.round} -->`;
      await unlessRefused(scope, postOnce(scope, { number, markdown, marker }));
      await updateRecord(scope.db, thread, { asked_round: action.round });
    }
  }
}

export async function followUpOf(
  scope: Scope,
  context: RecordContext,
): Promise<JudgedRecord["follow_up"]> {
  const unit = await knownOwnIssue(scope, followUpKey(context));
  const stored = unit && (await findRecord(scope.db, threadIn(scope, context.issue.number)));
  return unit && stored?.due_on
    ? { number: unit.number, url: unit.url, due_on: stored.due_on }
    : null;
}
