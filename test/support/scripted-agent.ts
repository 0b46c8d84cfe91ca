import type { Tree } from "./contract-descriptions.js";
import type { World } from "./world.js";

const USUAL_RESULT = {
  STATUS: "complete",
  BLOCKER_CODE: "none",
  SUMMARY: "Did the work.",
  DONE: "the work",
  BLOCKERS: "none",
  NEXT_STEP: "none",
  FILES_CHANGED: "none",
  TESTS_RUN: "none",
  DECISIONS: "none",
  RISKS: "none",
  ATTEMPTED_APPROACHES: "none",
  MANUAL_STEPS: "none",
};

/** The text of a result file that keeps the contract. */
export function resultText(fields: Record<string, string> = {}) {
  const lines = Object.entries({ ...USUAL_RESULT, ...fields });
  return lines.map(([name, value]) => `${name}: ${value}\n`).join("");
}

/** Shell, for `agents.commands`, that leaves a result. It expands variables and commands in it. */
export const reports = (fields: Record<string, string> = {}) =>
  `cat > .agent_result.md <<END\n${resultText(fields)}END\n`;

export function unitBody(objective: string, may: string[], more = "") {
  const fields = {
    Objective: objective,
    "Next pointer": "Have the agent do it",
    "May change": may.join("\n"),
  };
  return `${Object.entries(fields)
    .map(([name, value]) => `### ${name}\n\n${value}\n\n`)
    .join("")}${more}`;
}

/** A unit by `author`, labelled `agent`. `task` picks its chain from `agents.chain`. */
export function openAgentUnit(world: World, { task, may = ["work"], more, ...fields }: Tree = {}) {
  const labels = ["unit:case", "agent", ...(task ? [`task:${task}`] : [])];
  return world.openIssue({
    body: unitBody("The work folder holds the answer.", may, more),
    labels,
    ...fields,
  });
}

/** The pull requests from a unit's first branch, newest first. */
export async function agentPulls(world: World, { number }: Tree): Promise<Tree[]> {
  const [owner] = world.rehearsal.repo.split("/");
  return world.ok("author", `GET pulls?state=all&head=${owner}:proofgate/unit-${number}`);
}
