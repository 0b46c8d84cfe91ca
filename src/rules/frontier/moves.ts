import type { Config } from "../../model/config/schema.js";
import { type FrontierUnit, MOVE_KINDS, type Move } from "../../model/frontier.js";
import type { Mode } from "../../model/mode.js";
import { operatorsOf } from "../operators/catalog.js";
import { counted } from "../status/wording.js";
import { unblockCounter } from "./dependencies.js";
import type { Draft } from "./project-move.js";
import { PRIORITY_RANKS } from "./units.js";

export interface Candidate {
  draft: Draft;
  unblocks: number;
  priority: FrontierUnit["priority"];
  /** Since when it has waited. */
  since: string;
}

const RUNS_CHECKS: readonly string[] = ["RunSmoke", "RunLiveBounded", "FreshnessCheck"];
const LAST_TIER = MOVE_KINDS.indexOf("work");

const UNIT_OPERATORS: Record<Mode, string[]> = {
  PIPELINE: ["ContentValidationGate", "RunSmoke"],
  TOOLSMITH: ["RunSmoke"],
  SERVICE: ["RunLiveBounded", "RunSmoke"],
  CONTRACT: ["RegressionGuardrailAdd", "RunSmoke"],
  GOVERNANCE: ["ADRLite"],
  CONTACT: ["StakeholderUpdateSend"],
};

/** A move for each active unit. */
export function unitCandidates(units: readonly FrontierUnit[]): Candidate[] {
  const countUnblocked = unblockCounter(units);
  return units
    .filter(({ state }) => state === "active")
    .map(({ number, title, project_id, mode, next_pointer, priority, created_at }) => {
      const unblocks = countUnblocked(number);
      const draft: Draft = {
        kind: unblocks > 0 ? "unblock" : "work",
        project_id,
        endpoint_id: null,
        unit: number,
        issue: number,
        mode,
        block: "FOCUS",
        why: unblocks > 0 ? `${title} (unblocks ${counted(unblocks, "unit")})` : title,
        action: next_pointer ?? "Set its next pointer.",
        command: null,
        op_ids: UNIT_OPERATORS[mode],
        check_minutes: null,
      };
      return { draft, unblocks, priority, since: created_at };
    });
}

/** Best first: by kind, then by what it unblocks, its priority and its age. */
export function rankMoves(candidates: readonly Candidate[], config: Config): Move[] {
  const tier = ({ draft }: Candidate): number =>
    Math.min(MOVE_KINDS.indexOf(draft.kind), LAST_TIER);
  const operators = new Map(operatorsOf(config).map((each) => [each.op_id, each]));
  return candidates
    .toSorted(
      (a, b) =>
        tier(a) - tier(b) ||
        b.unblocks - a.unblocks ||
        PRIORITY_RANKS[a.priority] - PRIORITY_RANKS[b.priority] ||
        Date.parse(a.since) - Date.parse(b.since),
    )
    .map(({ draft: { op_ids, check_minutes, ...move } }) => ({
      ...move,
      operators: op_ids
        .flatMap((id) => operators.get(id) ?? [])
        .map(({ op_id, mode_ids, timebox_minutes, evidence_pattern }) => ({
          op_id,
          mode_ids: [...mode_ids],
          minutes: (RUNS_CHECKS.includes(op_id) ? check_minutes : null) ?? timebox_minutes,
          evidence: evidence_pattern ?? "",
        })),
    }));
}

export interface NextMove extends Omit<Move, "operators"> {
  op_id: string;
  minutes: number;
  /** What the operator should leave. */
  evidence: string;
}

const SHOWN = 3;

/** The best moves that have an operator which is legal in the mode and fits in the time. */
export function nextMoves(
  moves: readonly Move[],
  wanted: { mode: Mode | null; minutes: number | null },
): NextMove[] {
  const possible = moves.flatMap(({ operators, ...move }) => {
    // A unit has one mode, so it is no work for a block in another.
    if (move.unit !== null && move.mode !== (wanted.mode ?? move.mode)) {
      return [];
    }
    const fitting = operators.filter(({ minutes }) => minutes <= (wanted.minutes ?? minutes));
    const mode = wanted.mode ?? move.mode;
    const operator = fitting.find(({ mode_ids }) => mode_ids.includes(mode));
    if (operator === undefined) {
      return [];
    }
    const { op_id, minutes, evidence } = operator;
    const isSubstitute = operator !== operators[0] && move.endpoint_id !== null;
    const instead = isSubstitute && {
      action: `Run ${op_id} for it.`,
      command: `/run ${op_id} ${move.endpoint_id}`,
    };
    return [{ ...move, ...instead, mode, op_id, minutes, evidence }];
  });
  return possible.slice(0, SHOWN);
}
