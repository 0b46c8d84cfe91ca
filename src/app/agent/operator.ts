import type { Attempt, Ending } from "../../model/agent/attempt.js";
import type { Handback } from "../../model/agent/handback.js";
import type { AgentTask } from "../../model/agent/task.js";
import type { AgentsConfig } from "../../model/config/agents.js";
import type { Config } from "../../model/config/schema.js";
import type { Plan } from "../../model/plan.js";
import type { DefaultBranch } from "../../model/repository.js";
import type { Db } from "../../store/tables.js";
import type { Collected } from "../runs/collect.js";
import type { Scope } from "../scope.js";
import type { Situation } from "./situation.js";

/** A situation in which an agent can run. */
export interface Workplace extends Situation {
  config: Config & { agents: AgentsConfig };
  default_branch: DefaultBranch;
}

/** Null with no `agents:` section, or no default branch. */
export function workplaceOf(situation: Situation): Workplace | null {
  const { config, default_branch } = situation;
  if (!config?.agents || default_branch === null) {
    return null;
  }
  return { ...situation, config: { ...config, agents: config.agents }, default_branch };
}

/** Who asks for an attempt, and on what grounds. */
export type Commission = Pick<
  Attempt,
  "operator" | "task_type" | "round" | "requested_by" | "approval_id" | "chain" | "feedback"
>;

/** What an agent is to do, and from where. */
export interface Assignment
  extends Pick<AgentTask, "brief" | "diff">,
    Pick<Attempt, "start_commit" | "continues" | "pull_number"> {
  /** What it may change, which no other running unit may overlap. Empty if it changes nothing. */
  globs: string[];
}

/** What came back from an agent that ran. The run and the artifact are verified; what they say is not. */
export interface Returned {
  /** With its agent, cost and run filled in. */
  attempt: Attempt;
  plan: Plan;
  handback: Handback;
  change: Collected["change"];
  /** Read after the run ended. */
  situation: Situation;
}

export interface Taken extends Ending {
  /** Committed together with the attempt's end, so it happens exactly once. */
  effect?(tx: Db): Promise<void>;
}

/** All that differs between the operators that an agent carries out. */
export interface AgentWork {
  /** It may be called again and again while the unit waits, so it writes nothing. */
  assign(scope: Scope, place: Workplace, commission: Commission): Promise<Assignment>;
  /** It is called again after a failure, so whatever it does outside `effect` must be safe to repeat. */
  take(scope: Scope, returned: Returned): Promise<Taken>;
}
