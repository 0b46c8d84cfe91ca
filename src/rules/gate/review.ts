import type { GateFacts, Statement } from "../../model/gate/facts.js";
import type { Reason } from "../../model/gate/reasons.js";
import { hasRole } from "../../model/person.js";
import { counted } from "../status/wording.js";
import { differenceFrom, type PresentChange } from "./approvals/binding.js";
import type { Needs } from "./lanes.js";
import { highest } from "./order.js";
import { reason } from "./reasons.js";
import { approveCommand, quote } from "./words.js";

/** What people have said, or not yet said, against the change. */
export function reviewReasons(facts: GateFacts, present: PresentChange): Reason[] {
  const { pull } = facts;
  const reasons = [
    ...facts.rejections
      .filter(({ bound }) => !differenceFrom(bound, present)?.certain)
      .map((rejection) => rejectionReason(rejection, pull.head)),
    ...facts.holds.map((hold) =>
      reason(
        "hold",
        hold.person.login,
        `${quote(hold.person.login)} put this on hold${saying(hold)}.`,
      ),
    ),
    ...facts.changes_requested_by.map(({ login }) =>
      reason(
        "changes_requested",
        login,
        `${quote(login)} requested changes.`,
        `Make the changes, then ask ${quote(login)} for an approving review, or have theirs dismissed.`,
      ),
    ),
  ];
  if (pull.unresolved_threads > 0) {
    const message = `The review has ${counted(pull.unresolved_threads, "open conversation")}.`;
    reasons.push(reason("threads_unresolved", `#${pull.number}`, message));
  }
  if (pull.draft) {
    reasons.push(reason("draft", `#${pull.number}`, "The pull request is a draft."));
  }
  return reasons;
}

export function rollbackReasons({ pull }: GateFacts, needs: Needs): Reason[] {
  if (!needs.rollback_plan || pull.rollback_plan !== null) {
    return [];
  }
  const message = "A change to these paths needs a rollback plan, and the description has none.";
  return [reason("rollback_plan_missing", `#${pull.number}`, message)];
}

export function stackReasons({ stacked_on }: GateFacts): Reason[] {
  return stacked_on
    .filter(({ verdict }) => verdict !== "ACCEPT")
    .map(({ number, verdict }) =>
      reason(
        "dependency_open",
        `#${number}`,
        `This pull request is stacked on #${number}, which does not pass yet.`,
        `Do what the comment on #${number} asks.${verdict === null ? " If it is closed, reopen it." : ""}`,
      ),
    );
}

/** An outsider's code runs once a maintainer has said `/run` or `/approve` for that content. */
export function mayRun({ pull, run_permits, approvals }: GateFacts): boolean {
  const vouchers = approvals.filter(
    ({ person, role, via_app, withdrawn }) =>
      !person.is_bot && !via_app && withdrawn === null && hasRole(role, "write"),
  );
  return (
    !pull.from_outsider ||
    [...run_permits, ...vouchers].some(
      ({ bound }) => bound.head === pull.head || bound.sameness.kind === "same",
    )
  );
}

/** Unlike an approval, an override is never carried over to another commit. */
export function standingOverride({ pull, overrides }: GateFacts): Statement | undefined {
  return highest(
    overrides.filter(({ bound }) => bound.head === pull.head && bound.base_ref === pull.base_ref),
    ({ at }) => Date.parse(at),
  );
}

function rejectionReason(rejection: Statement, head: string): Reason {
  const name = quote(rejection.person.login);
  return reason(
    "rejected",
    rejection.person.login,
    `${name} rejected this change${saying(rejection)}.`,
    `Push a change that meets the objection, or ask ${name} to comment ${approveCommand(head)}.`,
  );
}

function saying({ text }: Statement): string {
  return text.trim() === "" ? "" : `: ${quote(text.trim())}`;
}
