import { operatorSchema } from "../../model/config/operator.js";
import type { Config } from "../../model/config/schema.js";
import type { Mode } from "../../model/mode.js";
import { BUILT_IN_IDS, type Operator } from "../../model/operator.js";
import { BUILT_INS } from "./built-in.js";

const builtIns = BUILT_IN_IDS.map((op_id): Operator => {
  const { carried_out_by, ...written } = BUILT_INS[op_id];
  return { ...operatorSchema.parse({ op_id, ...written }), built_in: true, carried_out_by };
});

/** The built-in operators, then the team's. */
export function operatorsOf(config: Pick<Config, "operators"> | null): Operator[] {
  const own = (config?.operators ?? []).map(
    (definition): Operator => ({ ...definition, built_in: false, carried_out_by: "action" }),
  );
  return [...builtIns, ...own];
}

export function legalOperators(operators: readonly Operator[], mode: Mode): Operator[] {
  return operators.filter(({ mode_ids }) => mode_ids.includes(mode));
}

/** In any letter case. */
export function operatorNamed(operators: readonly Operator[], name: string): Operator | null {
  return operators.find(({ op_id }) => op_id.toLowerCase() === name.toLowerCase()) ?? null;
}
