import { nearest } from "../../nearest.js";
import { BUILT_IN_IDS, inputVariable } from "../../operator.js";
import { field, itemsOf, type Outline, type Part, scalarOf } from "./outline.js";
import { type Problem, quote } from "./tree.js";

/** The rules for an operator that span several values. */
export function operatorProblems(operator: Part, { projects, endpoints }: Outline): Problem[] {
  const checks = itemsOf(operator, "acceptance_checks");
  return [
    ...takenId(operator),
    ...unknownId(field(operator, "project_id"), projects, "project_id"),
    ...checks.flatMap((check) => unknownId(field(check, "endpoint"), endpoints, "endpoint_id")),
    ...inputProblems(operator),
  ];
}

function takenId(operator: Part): Problem[] {
  const written = String(scalarOf(operator, "op_id")).toLowerCase();
  return BUILT_IN_IDS.filter((id) => id.toLowerCase() === written).map((id) => ({
    path: [...operator.path, "op_id"],
    message: `${quote(id)} is a built-in operator; give yours another \`op_id\`.`,
  }));
}

function unknownId(reference: Part | null, parts: readonly Part[], key: string): Problem[] {
  if (reference?.tree.kind !== "scalar") {
    return [];
  }
  const id = String(reference.tree.value);
  const known = parts.map((part) => String(scalarOf(part, key)));
  if (known.includes(id)) {
    return [];
  }
  const guess = nearest(id, known);
  const fix = guess === null ? "name one that the file has." : `did you mean ${quote(guess)}?`;
  return [{ path: reference.path, message: `${quote(id)} is no ${quote(key)}; ${fix}` }];
}

function inputProblems(operator: Part): Problem[] {
  const variables = new Set<string>();
  return inputsOf(operator).flatMap(({ name, input }) => {
    const problems: string[] = [];
    const variable = inputVariable(name);
    if (variables.has(variable)) {
      problems.push(`Two inputs would both be ${quote(variable)}; rename one.`);
    }
    variables.add(variable);
    const isNeeded = scalarOf(input, "required") === true && field(input, "default") === null;
    if (isNeeded && field(operator, "schedule") !== null) {
      problems.push(`A schedule can't give the required input ${quote(name)}; add a \`default\`.`);
    }
    return problems.map((message) => ({ path: input.path, message }));
  });
}

function inputsOf(operator: Part): { name: string; input: Part }[] {
  const inputs = field(operator, "inputs");
  if (inputs?.tree.kind === "mapping") {
    return [...inputs.tree.entries].map(([name, tree]) => ({
      name,
      input: { tree, path: [...inputs.path, name] },
    }));
  }
  return itemsOf(operator, "inputs").flatMap((input) => {
    const name = input.tree.kind === "scalar" ? input.tree.value : scalarOf(input, "name");
    return typeof name === "string" ? [{ name, input }] : [];
  });
}
