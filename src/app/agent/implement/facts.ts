import { implementing } from "../../../model/agent/attempt.js";
import { chainFor } from "../../../model/config/agents.js";
import { unitPlanDigest } from "../../../model/unit.js";
import { type LoopFacts, triedOf } from "../../../rules/agent/loop/facts.js";
import { standingOrder, taskTypeOf } from "../../../rules/agent/order.js";
import { AGENT_MODES } from "../../../rules/operators/by-agents.js";
import { canWrite } from "../../access.js";
import type { Scope } from "../../scope.js";
import { commentsSince, type Situation } from "../situation.js";
import { saidIn } from "../vouched.js";

export async function loopFactsOf(scope: Scope, situation: Situation): Promise<LoopFacts> {
  const { unit, hands, history, config, by_writers, approval } = situation;
  const agents = config?.agents ?? null;
  const order = standingOrder(hands, history);
  const attempts = implementing(situation.attempts);
  const asking = attempts.findLast(({ outcome }) => outcome === "question");
  const isIllegal = unit.mode.source === "label" && !AGENT_MODES.includes(unit.mode.name);
  return {
    unit: {
      open: unit.open,
      complete: unit.gaps.length === 0,
      has_scope: [...unit.scope.must, ...unit.scope.may].some((glob) => !glob.startsWith("!")),
      illegal_mode: isIllegal ? unit.mode.name : null,
      plan_digest: unitPlanDigest(unit),
      by_writers,
    },
    agents: agents && {
      autonomy: agents.autonomy,
      max_attempts: agents.max_attempts,
      chain: chainFor(agents, taskTypeOf(unit, hands.labels)),
    },
    order: order && {
      key: order.key,
      login: order.person?.login ?? null,
      by_writer: await canWrite(scope, order.person),
    },
    approval,
    attempts: attempts.map(triedOf),
    answered:
      asking !== undefined && (await saidIn(scope, commentsSince(situation, asking))).length > 0,
    pull: pullFacts(situation),
  };
}

function pullFacts({ branch, attempts }: Situation): LoopFacts["pull"] {
  if (!branch?.pull) {
    return null;
  }
  const own = new Set(attempts.map(({ commit }) => commit?.sha));
  const taken_over = branch.head !== null && !own.has(branch.head);
  const builtOnOthers = attempts.some(
    ({ continues }) => continues?.branch === branch.name && !own.has(continues.head),
  );
  return {
    number: branch.pull.number,
    state: branch.pull.state,
    taken_over,
    shared: taken_over || builtOnOthers,
    feedback: branch.feedback.map(({ key, kind, summary }) => ({ key, kind, summary })),
  };
}
