import type { GatePolicy } from "../../../model/config/gate.js";
import type { GateFacts, LinkedUnit } from "../../../model/gate/facts.js";
import type { Reason } from "../../../model/gate/reasons.js";
import { isAgentPull } from "../lanes.js";
import { reason } from "../reasons.js";
import { listOf, quote, sentence } from "../words.js";

/** Whether the units that should be linked are, and are ready to be worked on. */
export function readinessReasons(facts: GateFacts, gate: GatePolicy): Reason[] {
  return [...linkReasons(facts, gate), ...facts.units.flatMap(unitReasons)];
}

function linkReasons({ pull, units, unknown_units }: GateFacts, gate: GatePolicy): Reason[] {
  if (unknown_units.length > 0) {
    return unknown_units.map((number) =>
      reason(
        "unit_missing",
        `#${number}`,
        `The description names #${number} as its unit, but that is no issue with a \`unit:\` label.`,
        `Label #${number} as a unit (\`unit:case\`, say), or correct the \`Unit:\` line.`,
      ),
    );
  }
  const byAgent = isAgentPull(pull, gate);
  if (units.length > 0 || !(byAgent || gate.require_unit)) {
    return [];
  }
  const whose = byAgent ? "An agent's pull request" : "Every pull request here";
  return [
    reason("unit_missing", "unit", `${whose} must link a work unit, and this one links none.`),
  ];
}

function unitReasons({ unit, open_dependencies }: LinkedUnit): Reason[] {
  const name = `#${unit.number}`;
  const reasons = open_dependencies.map((number) =>
    reason(
      "dependency_open",
      `#${number}`,
      `Unit ${name} depends on #${number}, which is still open.`,
      `Finish #${number}, or take it out of what ${name} depends on.`,
    ),
  );
  const [first] = unit.gaps;
  if (first !== undefined) {
    const fields = listOf(unit.gaps.map(({ field }) => quote(field)));
    const nextStep = `Edit ${name}: ${sentence(first.question)}`;
    reasons.push(reason("unit_incomplete", name, `Unit ${name} has gaps: ${fields}.`, nextStep));
  }
  return reasons;
}
