import type { ProjectEndpoint } from "../../model/config/lookup.js";
import { configSchema } from "../../model/config/schema.js";
import { gatesMerges } from "../../rules/gate/evidence/required.js";
import type { Call, Outcome } from "../commands/handler.js";
import { type KeyedRequirement, keyRequirements } from "../gate/evidence.js";
import { planFor } from "../gate/judge.js";
import { runOperator } from "../operators/command.js";
import type { Place } from "../operators/place.js";
import type { Scope } from "../scope.js";
import { bindToMoment, RACED } from "./binding.js";
import type { PullContext } from "./context.js";

/** On a pull request, a run is of the head that its asker saw. */
export async function runCommand(scope: Scope, context: PullContext, call: Call): Promise<Outcome> {
  const outcome = await runOperator(scope, onHead(scope, context), call);
  if ("refusal" in outcome) {
    return outcome;
  }
  const binding = await bindToMoment(scope, context, call);
  return binding?.head === context.pull.head ? { ...outcome, binding } : { refusal: RACED };
}

function onHead(scope: Scope, context: PullContext): Place {
  const { pull, candidate, requirements, linked } = context;
  const { target } = candidate;
  const units = linked.units.map(({ unit }) => unit);
  const required = requirements.map((each) => each.target);
  const others = target.policy.endpoints.filter(
    ({ endpoint }) =>
      !endpoint.needs_keys &&
      !required.some((e) => e.endpoint.endpoint_id === endpoint.endpoint_id),
  );
  return {
    thread: { kind: "pull", number: pull.number },
    units,
    project_id: units[0]?.project_id ?? null,
    config: target.in_force.config ?? configSchema.parse({}),
    branch: target.default_branch,
    subject: candidate.subject,
    commit: candidate.head,
    pin_commit: target.commit,
    endpoints: [...required, ...others],
    async select(isWanted, reach) {
      const unaffected = others.filter((each) => reach !== "usual" || gatesMerges(each.endpoint));
      const chosen = await choose(scope, context, isWanted, unaffected);
      return {
        targets: chosen.map((each) => each.target),
        plan: (tx, asker) => planFor(scope, tx, candidate, chosen, asker),
      };
    },
  };
}

/** What the change needs proven, or else what it leaves unaffected. */
async function choose(
  scope: Scope,
  { candidate, requirements }: PullContext,
  isWanted: (target: ProjectEndpoint) => boolean,
  unaffected: readonly ProjectEndpoint[],
): Promise<KeyedRequirement[]> {
  const needed = requirements.filter(({ target }) => isWanted(target));
  const rest = unaffected.filter(isWanted).map((target) => ({ variant: "base" as const, target }));
  return needed.length > 0 ? needed : keyRequirements(scope, candidate, rest);
}
