import type { z } from "zod";
import type { AgentOperator } from "../../model/agent/task.js";
import type { operatorSchema } from "../../model/config/operator.js";
import type { Mode } from "../../model/mode.js";

export const AGENT_MODES: Mode[] = ["TOOLSMITH", "PIPELINE", "SERVICE", "CONTRACT"];

/** The operators that a coding agent carries out. They exist only where there is an `agents:` section. */
export const BY_AGENTS: (z.input<typeof operatorSchema> & { op_id: AgentOperator })[] = [
  {
    op_id: "Implement",
    name: "Implement a unit",
    purpose: "Has a coding agent make a unit's change, as a pull request.",
    mode_ids: AGENT_MODES,
    preconditions: ["The unit is complete, has a scope, and its plan is approved."],
    steps: ["Compile the brief.", "Run the agent.", "Verify its change.", "Commit it."],
    outputs: ["A pull request."],
    acceptance_checks: ["The change is verified and proposed."],
    evidence_pattern: "a pull request with the agent's verified change",
    next_pointer_rule: {
      pass: "Review the pull request.",
      warn: "See the unit's card for what comes next.",
      fail: "See the unit's card for what comes next.",
    },
  },
];
