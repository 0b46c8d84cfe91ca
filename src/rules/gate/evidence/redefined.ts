import type { Reason } from "../../../model/gate/reasons.js";
import { reason } from "../reasons.js";
import { approveCommand } from "../words.js";
import { type EvidenceJudgement, isProven } from "./judge.js";

/** A change to an endpoint holds until its new version has passed and the change is approved. */
export function definitionReasons(
  evidence: EvidenceJudgement,
  approved: boolean,
  head: string,
): Reason[] {
  const rows = evidence.proofs.map(({ row }) => row);
  const unproven = new Set(
    rows
      .filter((row) => row.variant === "proposed" && !isProven(row))
      .map((row) => row.endpoint_id),
  );
  const superseded = new Set(
    rows.filter((row) => row.excused === "superseded").map((row) => row.endpoint_id),
  );
  return evidence.definition_changes
    .filter(({ endpoint_id: id }) => !approved || unproven.has(id))
    .map(({ endpoint_id: id, what }) => {
      const warning = superseded.has(id) ? " The version in force does not pass here." : "";
      const nextStep = approved
        ? "Have the new version pass."
        : `Ask a reviewer to read what the check will now prove, and to comment ${approveCommand(head)}.`;
      return reason("definition_changed", id, `This change ${what}.${warning}`, nextStep);
    });
}
