import { CODEOWNERS_PATHS } from "../../model/codeowners.js";
import { type GatePolicy, LANES, type Lane, type LanePolicy } from "../../model/config/gate.js";
import { CONFIG_PATHS } from "../../model/config/paths.js";
import type { Policy, PullFacts } from "../../model/gate/facts.js";
import { compileGlobs } from "../../model/glob.js";
import { sortedSet } from "./order.js";

/** They set what a coding agent may do, and hold the hooks that guard it. */
const AGENT_SETTINGS = [
  "**/.claude/settings*.json",
  ".claude/hooks",
  ".codex",
  ".cursor/hooks.json",
  ".cursor/mcp.json",
  ".gemini/settings.json",
  ".github/copilot/settings*.json",
  ".github/hooks",
  ".mcp.json",
];

export const ALWAYS_PROTECTED = [
  ...CONFIG_PATHS,
  ...CODEOWNERS_PATHS,
  ".github/workflows",
  ".github/actions",
  ...AGENT_SETTINGS,
];

export interface PathLane {
  path: string;
  lane: Lane;
  approvers: readonly string[];
}

/** What a change needs: the strictest lane's name, and the most that any of its lanes asks. */
export interface Needs extends LanePolicy {
  lane: Lane;
}

/** Whether a path takes part in judging changes, which no rule can move out of `escalate`. */
function protectedPaths(policy: Policy): (path: string) => boolean {
  const pins = sortedSet(policy.endpoints.map(({ endpoint }) => endpoint.pin.join("\n")));
  const tests = [ALWAYS_PROTECTED, ...pins.filter(Boolean).map((pin) => pin.split("\n"))].map(
    (globs) => compileGlobs(globs),
  );
  return (path) => tests.some((test) => test(path));
}

export function pathLanes(paths: readonly string[], policy: Policy, floor: Lane): PathLane[] {
  const isProtected = protectedPaths(policy);
  const ruleOf = new Map<string, GatePolicy["rules"][number]>();
  // A rule at a time, not a path at a time: one matcher in a tight loop runs far faster.
  for (const rule of policy.gate.rules) {
    for (const path of paths.filter(compileGlobs(rule.paths))) {
      ruleOf.set(path, rule);
    }
  }
  return paths.map((path) => {
    const rule = ruleOf.get(path);
    const lane = isProtected(path) ? "escalate" : (rule?.lane ?? policy.gate.lane);
    return { path, lane: stricter(lane, floor), approvers: rule?.approvers ?? [] };
  });
}

/** Taking the most of each keeps a touch of an `escalate` path from lowering what `review` asks. */
export function needsOf(paths: readonly PathLane[], gate: GatePolicy, floor: Lane): Needs {
  const lanes =
    paths.length === 0 ? [stricter(gate.lane, floor)] : [...new Set(paths.map(({ lane }) => lane))];
  const policies = lanes.map((lane) => gate.lanes[lane]);
  return {
    lane: lanes.reduce(stricter),
    approvals: Math.max(...policies.map(({ approvals }) => approvals)),
    code_owners: policies.some(({ code_owners }) => code_owners),
    rollback_plan: policies.some(({ rollback_plan }) => rollback_plan),
  };
}

export function isAgentPull(pull: PullFacts, gate: GatePolicy): boolean {
  const author = pull.author?.login.toLowerCase();
  return (
    pull.from_agent_run ||
    gate.agent_authors.some((login) => login.replace(/^@/, "").toLowerCase() === author)
  );
}

function stricter(a: Lane, b: Lane): Lane {
  return LANES.indexOf(a) >= LANES.indexOf(b) ? a : b;
}
