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
  {
    op_id: "Plan",
    name: "Draft a unit's plan",
    purpose: "Has a coding agent draft the plan for a rough unit, for a person to adopt.",
    mode_ids: AGENT_MODES,
    preconditions: ["Someone with write access has described or approved the unit."],
    steps: ["Compile the brief.", "Run the agent.", "Look up what it cites.", "Offer the plan."],
    outputs: ["A request to adopt the plan."],
    acceptance_checks: ["The plan is complete, and all that it cites exists."],
    evidence_pattern: "a proposed plan whose citations exist",
    next_pointer_rule: {
      pass: "Read the plan on the unit, and adopt or reject it.",
      warn: "See the unit's card for what comes next.",
      fail: "See the unit's card for what comes next.",
    },
  },
  {
    op_id: "Review",
    name: "Review a pull request",
    purpose: "Has a coding agent read a pull request's diff against its plan. It can't approve.",
    mode_ids: AGENT_MODES,
    preconditions: ["The pull request names an open unit."],
    steps: ["Compile the brief.", "Run the agent.", "Post its findings."],
    outputs: ["A review that only comments."],
    acceptance_checks: ["The findings are posted."],
    evidence_pattern: "a review with the agent's findings",
    next_pointer_rule: {
      pass: "Weigh each finding, and resolve its conversation.",
      warn: "See the unit's card for what comes next.",
      fail: "See the unit's card for what comes next.",
    },
  },
];
