import type { AgentOperator } from "../../model/agent/task.js";
import { operatorSchema } from "../../model/config/operator.js";
import type { Config } from "../../model/config/schema.js";
import type { Mode } from "../../model/mode.js";
import { BUILT_IN_IDS, type Operator } from "../../model/operator.js";
import { BUILT_INS } from "./built-in.js";
import { BY_AGENTS } from "./by-agents.js";

const builtIns = BUILT_IN_IDS.map((op_id): Operator => {
  const { carried_out_by, ...written } = BUILT_INS[op_id];
  return { ...operatorSchema.parse({ op_id, ...written }), built_in: true, carried_out_by };
});

const byAgents = BY_AGENTS.map(
  (written): Operator => ({
    ...operatorSchema.parse(written),
    built_in: true,
    carried_out_by: "agent",
  }),
);

/** The built-in operators, then the team's. One that the team named as an agent's stays the team's. */
export function operatorsOf(
  config: Partial<Pick<Config, "operators" | "agents">> | null,
): Operator[] {
  const own = (config?.operators ?? []).map(
    (definition): Operator => ({ ...definition, built_in: false, carried_out_by: "action" }),
  );
  const agents = config?.agents ? byAgents.filter(({ op_id }) => !operatorNamed(own, op_id)) : [];
  return [...builtIns, ...agents, ...own];
}

export function agentOperator(name: AgentOperator): Operator {
  const operator = operatorNamed(byAgents, name);
  if (operator === null) {
    throw new TypeError(`${name} is missing from the agents' operators.`);
  }
  return operator;
}

export function legalOperators(operators: readonly Operator[], mode: Mode): Operator[] {
  return operators.filter(({ mode_ids }) => mode_ids.includes(mode));
}

/** In any letter case. */
export function operatorNamed(operators: readonly Operator[], name: string): Operator | null {
  return operators.find(({ op_id }) => op_id.toLowerCase() === name.toLowerCase()) ?? null;
}
