import type { EndpointRow } from "../../../model/gate/decision.js";
import type { Reason, ReasonCode } from "../../../model/gate/reasons.js";
import { reason } from "../reasons.js";
import { quote } from "../words.js";

export interface BranchContext {
  base_ref: string;
  behind: boolean;
  outdated_endpoint_ids: readonly string[];
}

/** What one endpoint's row holds against the change. */
export function rowReasons(row: EndpointRow, fix: string | null, branch: BranchContext): Reason[] {
  if (row.state === "passed" || row.excused !== null) {
    return [];
  }
  const id = quote(row.endpoint_id);
  const name = row.variant === "proposed" ? `The new version of ${id}` : id;
  const base = quote(branch.base_ref);
  const say = (code: ReasonCode, message: string, nextStep = fix ?? undefined): Reason[] => [
    reason(code, row.endpoint_id, [message, row.why].filter(Boolean).join(" "), nextStep),
  ];

  const outdated = row.variant === "base" && branch.outdated_endpoint_ids.includes(row.endpoint_id);
  if (outdated && (row.state === "failed" || row.state === "weak")) {
    const message = `${id} does not pass, and its definition on ${base} is newer than this branch.`;
    return say("branch_behind", message, `Update the branch from ${base}.`);
  }
  switch (row.state) {
    case "failed": {
      const already = row.failing_on_base ? `, and is already failing on ${base}` : "";
      return say("endpoint_failed", `${name} failed${already}.`, mendStep(row, branch));
    }
    case "weak":
      return say(
        "evidence_weak",
        `${name} ran, but proved too little.`,
        `Make ${id} leave the output that it promises, with no warning, and push.`,
      );
    case "invalid":
      return say("evidence_invalid", `${name} has evidence that fails verification.`);
    case "missing":
      return say("evidence_missing", `${name} has no evidence.`);
    case "stale":
      return say("evidence_stale", `${name} passed too long ago.`);
    case "running":
      return say("evidence_pending", `${name} is running.`);
    case "not_authorized": {
      const message =
        "This change comes from a fork, so its checks run only after a maintainer allows it.";
      return [reason("run_not_authorized", "fork", message)];
    }
  }
}

function mendStep(row: EndpointRow, branch: BranchContext): string {
  const id = quote(row.endpoint_id);
  const base = quote(branch.base_ref);
  if (row.failing_on_base) {
    return `Mend ${id} here, or mend it on ${base} first and then update this branch.`;
  }
  const step = `Mend what makes ${id} fail, and push.`;
  return branch.behind ? `${step} If ${base} has the fix, update the branch.` : step;
}
