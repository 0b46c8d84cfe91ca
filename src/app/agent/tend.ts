import { agentSection } from "../../markdown/agent/card.js";
import { AGENT_LABEL, implementing } from "../../model/agent/attempt.js";
import { hasLabel } from "../../model/issue.js";
import { timeAfter } from "../../model/time.js";
import { attemptsOn } from "../../store/agent/attempts.js";
import { stopRun } from "../brakes/settle.js";
import { type Scope, threadIn } from "../scope.js";
import { tendErrands, withdrawErrands } from "./errand/tend.js";
import { leaveLoop, turnLoop } from "./implement/loop.js";
import { situationOf, type UnitReading } from "./situation.js";

/** GitHub works out whether a pull request conflicts only after it is asked. */
const MERGEABLE_DELAY_MS = 60_000;

/** What an agent's work adds to a unit's card. */
export interface AgentCard {
  section: string;
  /** In place of the unit's own next move. */
  move: string | null;
  wake_at: string | null;
}

/** Takes an agent's work on a unit as far as it can go. A unit with none costs no call. */
export async function tendAgent(scope: Scope, reading: UnitReading): Promise<AgentCard> {
  const { unit, issue, config } = reading;
  const errands = await tendErrands(scope, reading);
  const attempts = await attemptsOn(scope.db, threadIn(scope, unit.number));
  const isAsked = Boolean(config?.agents) && unit.open && hasLabel(issue.labels, AGENT_LABEL);
  const situation =
    isAsked || implementing(attempts).length > 0 ? await situationOf(scope, reading) : null;
  if (situation === null) {
    await leaveLoop(scope, unit.number);
    return { section: agentSection(errands.blocks, attempts), move: errands.move, wake_at: null };
  }
  const { blocks, next_step, started } = await turnLoop(scope, situation);
  const isUnsure = isAsked && situation.branch?.pull?.conflicting === null;
  return {
    section: agentSection(
      [...blocks, ...errands.blocks],
      [...situation.attempts, ...(started ? [started] : [])],
    ),
    move: errands.move ?? (next_step && next_step.charAt(0).toLowerCase() + next_step.slice(1)),
    wake_at: isUnsure ? timeAfter(scope.now(), MERGEABLE_DELAY_MS) : null,
  };
}

/** For an issue that is gone, or is no unit now: its agent is stopped, and its place in line given up. */
export async function dismissAgent(scope: Scope, number: number): Promise<void> {
  const latest = (await attemptsOn(scope.db, threadIn(scope, number))).at(-1);
  if (latest?.state === "running") {
    await stopRun(scope, scope.db, latest.run_id);
  }
  await leaveLoop(scope, number);
  await withdrawErrands(scope, number);
}
