import type { Lane } from "../../model/config/gate.js";
import { hasRole } from "../../model/person.js";
import { JUDGING_KINDS } from "../../model/records/labels.js";
import type {
  RecordApproval,
  RecordFacts,
  RecordPolicy,
  RecordReason,
} from "../../model/records/record.js";
import { allowsSelfApproval } from "../gate/approvals/approver.js";
import { handleOf, isOneOf, isTeam } from "../gate/approvals/owners.js";
import { sortedSet } from "../gate/order.js";
import { listOf, quote } from "../gate/words.js";
import { counted } from "../status/wording.js";

export interface Tally {
  lane: Lane;
  approved_by: string[];
  /** The approvers whose word can count. */
  reviewers: string[];
  /** How many approvals of an earlier text there are. */
  lapses: number;
  reasons: RecordReason[];
}

type Authorship = Pick<RecordFacts, "kind" | "author" | "sole_writer">;

/** As on a pull request, but nobody ever approves their own judgment of a person. */
export function mayApproveOwn(facts: Authorship, { gate }: RecordPolicy): boolean {
  return !JUDGING_KINDS.includes(facts.kind) && allowsSelfApproval(facts, gate);
}

export function tallyApprovals(facts: RecordFacts, policy: RecordPolicy): Tally {
  const { lane, needed } = needsOf(facts, policy);
  const barred = mayApproveOwn(facts, policy) ? null : facts.author;
  const valid = facts.approvals.filter(
    ({ person, role }) => !person.is_bot && hasRole(role, "write") && person.id !== barred?.id,
  );
  const standing = valid.filter(({ digest }) => digest === facts.digest);
  const approved_by = loginsOf(standing);
  const lapsed = loginsOf(valid).filter((login) => !approved_by.includes(login));

  // To wait for the author would be futile.
  const reviewers = sortedSet(policy.approvers.map((name) => name.toLowerCase())).filter(
    (name) => barred === null || name !== handleOf(barred.login),
  );
  const owed = reviewers.some(isTeam) ? needed : Math.min(needed, reviewers.length);
  const named = loginsOf(standing.filter((approval) => isOneOf(approval, reviewers)));

  const reasons: RecordReason[] = [];
  if (named.length < owed) {
    reasons.push(ownerMissing(owed, reviewers));
  } else if (approved_by.length < needed) {
    reasons.push(approvalMissing(needed, approved_by.length, barred !== null));
  }
  const [first] = reasons;
  if (first !== undefined && lapsed.length > 0) {
    const message = `It was edited after ${listOf(lapsed.map(quote))} approved it.`;
    reasons.unshift({ code: "approval_lapsed", message, next_step: first.next_step });
  }
  return { lane, approved_by, reviewers, lapses: valid.length - standing.length, reasons };
}

function needsOf({ kind, use }: RecordFacts, policy: RecordPolicy): { lane: Lane; needed: number } {
  const needsPerson = JUDGING_KINDS.includes(kind) || use?.ruling === "review";
  const usual = use?.ruling === "free" && !needsPerson ? "self" : policy.lane;
  const lane = needsPerson && usual === "self" ? "review" : usual;
  return { lane, needed: Math.max(policy.gate.lanes[lane].approvals, needsPerson ? 1 : 0) };
}

/** One for each person, who may have been renamed between two approvals. */
function loginsOf(approvals: readonly RecordApproval[]): string[] {
  return sortedSet([...new Map(approvals.map(({ person }) => [person.id, person.login])).values()]);
}

function ownerMissing(owed: number, reviewers: readonly string[]): RecordReason {
  const each = reviewers.map((name) => (isTeam(name) ? `a member of ${quote(name)}` : quote(name)));
  const names = listOf(each, "or");
  return {
    code: "owner_approval_missing",
    message: `It needs ${counted(owed, "approval")} from ${names}.`,
    next_step: `Ask ${names} to read it and comment \`/approve\`.`,
  };
}

function approvalMissing(needed: number, given: number, notAuthor: boolean): RecordReason {
  const who = `${given > 0 ? "another person" : "someone"} with write access`;
  return {
    code: "approval_missing",
    message: `It needs ${counted(needed, "approval")}, and has ${given === 0 ? "none" : given}.`,
    next_step: `Ask ${notAuthor ? `${who}, other than the author,` : who} to read it and comment \`/approve\`.`,
  };
}
