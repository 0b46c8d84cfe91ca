import type { Decision } from "../../model/gate/decision.js";
import type { Policy } from "../../model/gate/facts.js";
import type { GroupFacts, GroupMember } from "../../model/gate/group-facts.js";
import type { Reason, ReasonCode } from "../../model/gate/reasons.js";
import { configReasons, listingReasons } from "./change/content.js";
import { changedPaths } from "./change/paths.js";
import { judgeEvidence } from "./evidence/judge.js";
import { needsOf, pathLanes } from "./lanes.js";
import { arrangeReasons, reason, verdictOf } from "./reasons.js";

const QUEUE_AGAIN = "Then add the pull request to the queue again.";

/** These are about a member's own commit. The group's commit has evidence of its own. */
const EVIDENCE_CODES: readonly ReasonCode[] = [
  "endpoint_failed",
  "evidence_invalid",
  "evidence_missing",
  "evidence_weak",
  "evidence_stale",
  "evidence_pending",
  "branch_behind",
];

/** The verdict on a merge queue's commit: its own evidence, and all else that its members need. */
export function decideGroup(facts: GroupFacts, policy: Policy): Decision {
  const evidence = judgeEvidence(
    {
      ...facts,
      units: [],
      activity_at: facts.now,
      may_run: true,
      behind: false,
      outdated_endpoint_ids: [],
    },
    policy,
  );
  const own = [
    ...listingReasons(facts.diff, facts.base_ref),
    ...configReasons(facts.proposal),
    ...evidence.reasons,
  ];
  const lifted = facts.members.flatMap(({ decision }) => decision?.overridden ?? []);
  const isLifted = ({ code, subject }: Reason): boolean =>
    lifted.some((each) => each.code === code && each.subject === subject);

  const unready = facts.members.length === 0 ? [noMembers()] : facts.members.flatMap(memberReasons);
  // No run can save such a group, and waiting for one would hold up the whole queue.
  const doomed = unready.length > 0;
  const standing = own.filter(
    (each) => !isLifted(each) && !(doomed && each.code === "evidence_pending"),
  );
  const reasons = arrangeReasons([...unready, ...standing.map(forQueue)]);
  const lanes = pathLanes(changedPaths(facts.diff), policy, "self");
  return {
    verdict: verdictOf(reasons),
    lane: needsOf(lanes, policy.gate, "self").lane,
    reasons,
    missing_fields: [],
    actions: doomed ? [] : evidence.actions,
    running: evidence.running && !doomed,
    wake_at: evidence.wake_at,
    overridden: arrangeReasons(own.filter(isLifted)),
    override: null,
    endpoints: doomed ? [] : evidence.proofs.map(({ row }) => row),
    approvals_needed: 0,
    approvals: [],
  };
}

function memberReasons({ number, decision }: GroupMember): Reason[] {
  if (decision === null) {
    const nextStep = `Comment \`/proofgate recheck\` on #${number}. ${QUEUE_AGAIN}`;
    return [reason("dependency_open", `#${number}`, `#${number} could not be judged.`, nextStep)];
  }
  return decision.reasons
    .filter(({ code }) => !EVIDENCE_CODES.includes(code))
    .map((each) => ({
      ...each,
      message: `In #${number}: ${each.message}`,
      next_step: `In #${number}: ${each.next_step} ${QUEUE_AGAIN}`,
    }));
}

function noMembers(): Reason {
  const message = "No pull request could be found for this merge group.";
  return reason("dependency_open", "queue", message, "Add the pull request to the queue again.");
}

/** A group has no conversation in which to say `/run`: entering the queue again is its new run. */
function forQueue(own: Reason): Reason {
  if (own.code === "evidence_pending") {
    return own;
  }
  const advice = own.next_step.includes("`/run`") ? null : `${own.next_step} ${QUEUE_AGAIN}`;
  return { ...own, next_step: advice ?? "Add the pull request to the queue again." };
}
