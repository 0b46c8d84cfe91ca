import { planBrief } from "../../../markdown/agent/plan/brief.js";
import type { Attempt } from "../../../model/agent/attempt.js";
import { redact } from "../../../model/secrets.js";
import { endpointsFor } from "../../issue/context.js";
import type { Scope } from "../../scope.js";
import { guidelinesAt } from "../guidelines.js";
import type { Assignment, Workplace } from "../operator.js";
import { COMMENTS_TOLD, descriptionOf, isApproved, saidIn } from "../vouched.js";
import { latestOffer } from "./offers.js";

const FAULTS_TOLD = 3;

export async function assignPlan(scope: Scope, place: Workplace): Promise<Assignment> {
  const { unit, config, default_branch, hands, attempts } = place;
  const offer = await latestOffer(scope, unit.number);
  const isRejected = offer?.state === "denied" && offer.answered_by !== null;
  const brief = planBrief({
    unit,
    description: descriptionOf(place),
    approved: isApproved(place),
    comments: (await saidIn(scope, hands.comments)).slice(-COMMENTS_TOLD),
    forbidden: config.gate.forbidden,
    endpoints: endpointsFor(place, unit),
    guidelines: await guidelinesAt(scope, default_branch.commit, unit),
    faults: faultsSinceOffer(attempts),
    rejected: isRejected ? { draft: offer.operation.draft, reason: offer.outcome } : null,
  });
  return {
    brief: redact(brief, config.secrets),
    diff: null,
    start_commit: default_branch.commit,
    continues: null,
    pull_number: null,
    globs: [],
  };
}

function faultsSinceOffer(attempts: readonly Attempt[]): string[] {
  const plans = attempts.filter(({ operator }) => operator === "Plan");
  const faults = plans
    .slice(plans.findLastIndex(({ outcome }) => outcome === "delivered") + 1)
    .filter(({ outcome }) => outcome === "refused" || outcome === "invalid_result")
    .flatMap(({ detail }) => detail ?? []);
  return [...new Set(faults)].slice(-FAULTS_TOLD);
}
