import type { GatePolicy } from "../../../model/config/gate.js";
import type { ApprovalRow } from "../../../model/gate/decision.js";
import type { Approval, GateFacts } from "../../../model/gate/facts.js";
import { compareText, groupBy, highest } from "../order.js";
import { approverProblem } from "./approver.js";
import { differenceFrom, type PresentChange } from "./binding.js";

export interface WeighedApproval extends Pick<ApprovalRow, "state" | "why"> {
  approval: Approval;
}

const WORST_FIRST: readonly ApprovalRow["state"][] = ["ignored", "withdrawn", "lapsed", "counts"];

const WITHDRAWALS: Record<NonNullable<Approval["withdrawn"]>, string> = {
  cancelled: "it was cancelled",
  edited: "its comment was edited",
  deleted: "its comment was deleted",
  dismissed: "its review was dismissed",
};

/** One approval for each person: the one that counts, or else the latest that came closest. */
export function weighApprovals(
  facts: GateFacts,
  present: PresentChange,
  gate: GatePolicy,
): WeighedApproval[] {
  const weighed = facts.approvals.map((approval) => weigh(approval, facts, present, gate));
  return [...groupBy(weighed, ({ approval }) => String(approval.person.id)).values()]
    .flatMap((own) => {
      const best = WORST_FIRST.findLast((state) => own.some((each) => each.state === state));
      const candidates = own.filter(({ state }) => state === best);
      return highest(candidates, ({ approval }) => Date.parse(approval.at)) ?? [];
    })
    .sort(
      ({ approval: { person: a } }, { approval: { person: b } }) =>
        compareText(a.login, b.login) || a.id - b.id,
    );
}

function weigh(
  approval: Approval,
  facts: GateFacts,
  present: PresentChange,
  gate: GatePolicy,
): WeighedApproval {
  if (approval.withdrawn !== null) {
    return { approval, state: "withdrawn", why: WITHDRAWALS[approval.withdrawn] };
  }
  const authorship = { author: facts.pull.author, sole_writer: facts.sole_writer };
  const problem = approverProblem(approval, authorship, gate);
  if (problem !== null) {
    return { approval, state: "ignored", why: problem };
  }
  const difference = differenceFrom(approval.bound, present);
  return {
    approval,
    state: difference === null ? "counts" : "lapsed",
    why: difference?.why ?? null,
  };
}
