import { unknownRunReply } from "../../markdown/replies.js";
import { gatesMerges } from "../../rules/gate/evidence/required.js";
import { chooseRun, isRunnable } from "../../rules/runs/operators.js";
import type { Call, Outcome } from "../commands/handler.js";
import { type KeyedRequirement, keyRequirements } from "../gate/evidence.js";
import { planFor } from "../gate/judge.js";
import type { Scope } from "../scope.js";
import { bindToMoment, RACED } from "./binding.js";
import { modeOf, type PullContext } from "./context.js";

export async function runCommand(scope: Scope, context: PullContext, call: Call): Promise<Outcome> {
  const { pull, candidate, requirements } = context;
  const gating = candidate.target.policy.endpoints.filter(({ endpoint }) => gatesMerges(endpoint));
  const known = [...gating, ...requirements.map(({ target }) => target)];
  const choice = chooseRun(call.command.argument, known);
  if ("unknown" in choice) {
    return { refusal: unknownRunReply(choice.unknown, choice.endpoint_ids) };
  }
  const isChosen = ({ target: { endpoint } }: Pick<KeyedRequirement, "target">): boolean =>
    isRunnable(endpoint) && endpoint.endpoint_id === (choice.endpoint_id ?? endpoint.endpoint_id);

  let chosen = requirements.filter(isChosen);
  if (chosen.length === 0) {
    const unaffected = gating.map((target) => ({ variant: "base" as const, target }));
    chosen = await keyRequirements(scope, candidate, unaffected.filter(isChosen));
  }
  if (chosen.length === 0) {
    return { refusal: "No endpoint runs on this pull request." };
  }
  const binding = await bindToMoment(scope, context, call);
  if (binding?.head !== pull.head) {
    return { refusal: RACED };
  }
  const asker = {
    operator: choice.operator,
    mode: modeOf(context),
    requested_by: call.post.author.login,
  };
  return { binding, effect: (tx) => planFor(scope, tx, candidate, chosen, asker) };
}
