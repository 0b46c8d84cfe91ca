import { checkKind, definitionDigest } from "../../model/config/lookup.js";
import type { GateFacts, Policy } from "../../model/gate/facts.js";
import type { Reason } from "../../model/gate/reasons.js";
import { teamsInPlay } from "../gate/approvals/owners.js";
import { type Requirement, requiredEvidence } from "../gate/evidence/required.js";
import { quote } from "../gate/words.js";

/** Something that another policy would ask, and that the facts were not gathered to answer. */
export interface Doubt {
  why: string;
  /** Whether a reason may rest on the missing answer. */
  touches(reason: Reason): boolean;
}

export function doubtsOf(facts: GateFacts, recorded: Policy, draft: Policy): Doubt[] {
  return [
    ...evidenceDoubts(facts, recorded, draft),
    ...secretDoubts(facts, recorded, draft),
    ...approvalDoubts(facts, recorded, draft).map((why) => ({ why, touches: isAboutApproval })),
  ];
}

/** Other Apps' checks are all on record. Our own were run only as the policy of the time asked. */
function evidenceDoubts(facts: GateFacts, recorded: Policy, draft: Policy): Doubt[] {
  const keyOf = ({ variant, target }: Requirement): string =>
    `${variant} ${target.endpoint.endpoint_id} ${definitionDigest(target)}`;
  const asked = new Set(requiredEvidence(facts, recorded).map(keyOf));
  return requiredEvidence(facts, draft)
    .filter((each) => checkKind(each.target.endpoint) !== "github_check" && !asked.has(keyOf(each)))
    .map(({ target: { endpoint } }) => ({
      why: `${quote(endpoint.endpoint_id)} was not run in this form`,
      touches: ({ code, subject }) =>
        code === "criteria_open" ||
        code === "mode_evidence_missing" ||
        code === "run_not_authorized" ||
        (code !== "definition_changed" && subject === endpoint.endpoint_id),
    }));
}

function secretDoubts({ diff }: GateFacts, recorded: Policy, draft: Policy): Doubt[] {
  const [was, is] = [recorded.secrets.patterns, draft.secrets.patterns];
  const adds = is.some((pattern) => !was.includes(pattern));
  const drops = diff.secrets.length > 0 && was.some((pattern) => !is.includes(pattern));
  const why = "the diff's lines are not recorded, so other `secrets.patterns` can't be tried";
  return adds || drops ? [{ why, touches: ({ code }) => drops && code === "secret_in_diff" }] : [];
}

function approvalDoubts({ approvals, diff }: GateFacts, recorded: Policy, draft: Policy): string[] {
  if (approvals.length === 0) {
    return [];
  }
  const known = teamsInPlay(diff, recorded);
  const doubts = teamsInPlay(diff, draft)
    .filter((team) => !known.includes(team))
    .map((team) => `who was in ${quote(team)} is not recorded`);
  const becomesAuto =
    draft.gate.allow_self_approval === "auto" && recorded.gate.allow_self_approval !== "auto";
  if (becomesAuto && approvals.some(({ pushed }) => pushed)) {
    doubts.push("whether only one person had write access is not recorded");
  }
  const waitsLonger = draft.gate.settle_seconds > recorded.gate.settle_seconds;
  if (waitsLonger && approvals.some(({ source }) => source === "comment")) {
    doubts.push("how soon after a push `/approve` came is not recorded");
  }
  return doubts;
}

function isAboutApproval({ code }: Reason): boolean {
  return code.includes("approval");
}
