import { planBrief } from "../../../markdown/agent/plan/brief.js";
import { redact } from "../../../model/secrets.js";
import { endpointsFor } from "../../issue/context.js";
import type { Scope } from "../../scope.js";
import { isApproved } from "../errand/approved.js";
import { guidelinesAt } from "../guidelines.js";
import { descriptionOf } from "../implement/brief.js";
import type { Assignment, Workplace } from "../operator.js";
import { saidIn } from "../situation.js";

const COMMENTS_TOLD = 20;

export async function assignPlan(scope: Scope, place: Workplace): Promise<Assignment> {
  const { unit, config, default_branch, hands, attempts } = place;
  const last = attempts.findLast(({ operator }) => operator === "Plan");
  const brief = planBrief({
    unit,
    description: await descriptionOf(scope, place),
    approved: isApproved(place),
    comments: (await saidIn(scope, hands.comments)).slice(-COMMENTS_TOLD),
    forbidden: config.gate.forbidden,
    endpoints: endpointsFor(place, unit),
    guidelines: await guidelinesAt(scope, default_branch.commit, unit),
    fault: last?.outcome === "refused" || last?.outcome === "invalid_result" ? last.detail : null,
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
