import { counts } from "../../../model/agent/attempt.js";
import { quote } from "../../gate/words.js";
import { type LoopDecision, type LoopFacts, waiting } from "./facts.js";

const APPROVE = "Read the objective, scope and acceptance, then comment `/approve`.";

/** Why no agent may work on the unit as it stands, whatever has been tried. Null when one may. */
export function lackOfConsent(facts: LoopFacts): LoopDecision | null {
  return unwanted(facts) ?? unready(facts) ?? unapproved(facts);
}

/** Whether the plan may be carried out on its author's word alone. */
export function needsNoApproval({ agents, unit }: LoopFacts): boolean {
  return agents?.autonomy === 2 && unit.by_writers;
}

/** At autonomy 0, an approval is good for one attempt. */
export function lackOfFreshApproval({
  agents,
  approval,
  attempts,
}: LoopFacts): LoopDecision | null {
  const used = attempts.filter(counts).map(({ approval_id }) => approval_id ?? 0);
  if (agents?.autonomy !== 0 || (approval?.id ?? 0) > Math.max(0, ...used)) {
    return null;
  }
  return waiting(
    "attempt_approval_missing",
    "The next attempt is ready, and at `autonomy: 0` each one needs its own approval.",
    "Comment `/approve` to start the next attempt.",
  );
}

function unwanted({ unit, agents, order }: LoopFacts): LoopDecision | null {
  if (!unit.open) {
    return waiting("unit_closed", "The unit is closed, so no agent works on it.", null);
  }
  if (agents === null) {
    return waiting(
      "agents_off",
      "The configuration has no `agents:` section, so no agent runs.",
      null,
    );
  }
  if (order === null) {
    const message = "The label `agent` was removed. Add it again to start a new round of attempts.";
    return waiting("label_removed", message, null);
  }
  if (!order.by_writer) {
    const who = order.login === null ? "an account that can't be told" : quote(order.login);
    return waiting(
      "label_untrusted",
      `The label \`agent\` counts only from a person with write access, and it came from ${who}.`,
      "Have someone with write access comment `/run Implement`.",
    );
  }
  return null;
}

function unready({ unit }: LoopFacts): LoopDecision | null {
  if (!unit.complete) {
    return waiting("unit_incomplete", "An agent works only on a complete unit.", null);
  }
  if (unit.illegal_mode !== null) {
    return waiting(
      "mode_illegal",
      `\`Implement\` is not legal in ${unit.illegal_mode}, the unit's labelled mode.`,
      "Change the `mode:` label, or remove the label `agent`.",
    );
  }
  if (!unit.has_scope) {
    const decision = waiting(
      "scope_missing",
      "An agent needs a scope, and the unit names no path that it may change.",
      'List the paths under "May change" or "Must change" in the description, one a line.',
    );
    return { ...decision, missing_fields: ["May change"] };
  }
  return null;
}

function unapproved(facts: LoopFacts): LoopDecision | null {
  const { unit, agents, approval } = facts;
  if (needsNoApproval(facts) || approval?.plan_digest === unit.plan_digest) {
    return null;
  }
  if (approval !== null) {
    const message = `The plan was edited after ${quote(approval.login)} approved it.`;
    return waiting("approval_lapsed", message, APPROVE);
  }
  const why =
    agents?.autonomy === 2
      ? ", since an app or someone without write access wrote or edited the unit"
      : "";
  return waiting("approval_missing", `The agent waits for the plan to be approved${why}.`, APPROVE);
}
