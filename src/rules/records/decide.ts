import { DAY_MS } from "../../model/config/duration.js";
import { NEEDS_INFO_LABEL } from "../../model/field.js";
import { PEOPLE_KINDS } from "../../model/records/labels.js";
import {
  RECORD_REASONS,
  type RecordAction,
  type RecordDecision,
  type RecordFacts,
  type RecordPolicy,
  type RecordReason,
} from "../../model/records/record.js";
import { needsInfoActions } from "../fields/check.js";
import { listOf, quote } from "../gate/words.js";
import { type Tally, tallyApprovals } from "./approvals.js";

export function decideRecord(facts: RecordFacts, policy: RecordPolicy): RecordDecision {
  const tally = tallyApprovals(facts, policy);
  const obstacle = refusalOf(facts) ?? rejectionOf(facts) ?? incompleteness(facts);
  const reasons = obstacle === null ? tally.reasons : [obstacle];
  const verdict = reasons[0] === undefined ? "ACCEPT" : RECORD_REASONS[reasons[0].code];
  const incomplete = obstacle?.code === "record_incomplete";

  const dueOn = verdict === "ACCEPT" ? followUpDay(facts, policy) : null;
  // Anyone can file an issue through a form, and must not make the App file more.
  const isVouchedFor = facts.author_can_write || tally.approved_by.length > 0;
  const opening: RecordAction[] =
    dueOn !== null && isVouchedFor
      ? [{ type: "set_due_date", due_on: dueOn }, { type: "open_follow_up" }]
      : [];
  const labels = facts.has_needs_info ? [NEEDS_INFO_LABEL] : [];
  return {
    verdict,
    lane: tally.lane,
    reasons,
    missing_fields: incomplete ? facts.missing_fields : [],
    approved_by: tally.approved_by,
    follow_up_held: dueOn !== null && !isVouchedFor,
    actions: [
      ...needsInfoActions(labels, facts.open && incomplete),
      ...opening,
      ...(obstacle === null ? asking(facts, tally) : []),
    ],
  };
}

/** What no approval can mend. */
export function refusalOf({
  kind,
  private_repository,
  use,
}: Pick<RecordFacts, "kind" | "private_repository" | "use">): RecordReason | null {
  if (PEOPLE_KINDS.includes(kind) && !private_repository) {
    return {
      code: "public_repository",
      message: "It is about a person, and anyone can read this repository.",
      next_step:
        "File it in a private repository, and have an admin delete this issue: an edit leaves the old text in its history.",
    };
  }
  if (use?.ruling === "forbidden") {
    return {
      code: "use_forbidden",
      message: `It names ${quote(use.phrase)}, which the policy forbids.`,
      next_step: "Drop that use and edit the record, or close it. No approval can allow it.",
    };
  }
  return null;
}

function rejectionOf({ rejected_by }: RecordFacts): RecordReason | null {
  if (rejected_by.length === 0) {
    return null;
  }
  const names = listOf(rejected_by.map(quote));
  return {
    code: "rejected",
    message: `${names} rejected this text.`,
    next_step: `Edit the record, or ask ${names} to comment \`/approve\`.`,
  };
}

function incompleteness({ missing_fields }: RecordFacts): RecordReason | null {
  if (missing_fields.length === 0) {
    return null;
  }
  return {
    code: "record_incomplete",
    message: `It has no usable answer for ${listOf(missing_fields.map(quote))}.`,
    next_step: "Answer the questions on its card by editing the issue.",
  };
}

/** Null when there is no follow-up to open. */
function followUpDay(facts: RecordFacts, { due_days }: RecordPolicy): string | null {
  if (due_days === null || facts.follow_up_opened || !facts.open) {
    return null;
  }
  const usual = new Date(Date.parse(facts.today) + due_days * DAY_MS);
  return facts.due_on ?? usual.toISOString().slice(0, 10);
}

/** Once, and again only after an approval lapsed, so that edits alone can't pester anyone. */
function asking(facts: RecordFacts, { reviewers, lapses, ...tally }: Tally): RecordAction[] {
  const isUnread = tally.approved_by.length === 0 && facts.use?.ruling !== "free";
  const isWanted = facts.open && reviewers.length > 0 && (tally.reasons.length > 0 || isUnread);
  const isNewRound = facts.asked_round === null || facts.asked_round < lapses;
  return isWanted && isNewRound ? [{ type: "ask_reviewer", reviewers, round: lapses }] : [];
}
