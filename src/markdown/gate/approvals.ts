import type { ApprovalRow, Decision } from "../../model/gate/decision.js";
import { shortSha } from "../../rules/gate/words.js";
import { code, link } from "../text.js";
import { bullets, inline, value } from "./inline.js";

export function approvalSection(decision: Decision, head: string): string {
  const { approvals, approvals_needed: needed, lane } = decision;
  const given = approvals.filter(({ state }) => state === "counts").length;
  const tally = needed === 0 ? "none needed" : `${given} given, ${needed} needed`;
  const opening = `**Approvals:** ${tally}, in the ${code(lane)} lane.`;
  if (approvals.length === 0) {
    return opening;
  }
  return `${opening}\n\n${bullets(approvals.map((row) => approvalLine(row, head)))}`;
}

function approvalLine(row: ApprovalRow, head: string): string {
  const act = `${value(row.login)} ${link("approved", row.url)} ${code(shortSha(row.head))}`;
  const why = inline(row.why ?? "");
  switch (row.state) {
    case "counts":
      return row.head === head
        ? `${act}.`
        : `${act}. That still counts: the commit is new, but the change is the same.`;
    case "lapsed":
      return `${act}. That lapsed, because ${why}.`;
    case "withdrawn":
      return `${act}. That is withdrawn, because ${why}.`;
    case "ignored":
      return `${act}. That does not count. ${why}`;
  }
}
