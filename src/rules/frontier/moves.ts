import type { Config } from "../../model/config/schema.js";
import type { EndpointStanding, FrontierUnit, Move } from "../../model/frontier.js";
import type { Mode } from "../../model/mode.js";
import { endpointFilter } from "../operators/endpoints.js";
import { isRunnableKind } from "../runs/operators.js";
import { counted } from "../status/wording.js";
import { unblockCounter } from "./dependencies.js";
import { offerMaker } from "./offers.js";
import type { Draft } from "./project-move.js";
import { PRIORITY_RANKS } from "./units.js";

export interface Candidate {
  draft: Draft;
  unblocks: number;
  priority: FrontierUnit["priority"];
  /** Since when it has waited. */
  since: string;
}

const TIERS: Record<Move["kind"], number> = {
  urgent_fail: 0,
  fail: 1,
  catch_up: 2,
  cheap_warn: 3,
  unblock: 4,
  work: 5,
  warn: 5,
  check_in: 5,
  upcoming: 6,
};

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
        check: null,
      };
      return { draft, unblocks, priority, since: created_at };
    });
}

/** Best first: by kind, then by what it unblocks, its priority and its age. */
export function rankMoves(candidates: readonly Candidate[], config: Config): Move[] {
  const offersFor = offerMaker(config);
  return candidates
    .toSorted(
      (a, b) =>
        TIERS[a.draft.kind] - TIERS[b.draft.kind] ||
        b.unblocks - a.unblocks ||
        PRIORITY_RANKS[a.priority] - PRIORITY_RANKS[b.priority] ||
        Date.parse(a.since) - Date.parse(b.since),
    )
    .map(({ draft }) => {
      const { op_ids, check, leaves, ...move } = draft;
      return { ...move, operators: offersFor(draft) };
    });
}

/** What a checkout can do is run checks, so that comes first. `endpoints` are the project's. */
export function atDesk(move: Move, endpoints: readonly EndpointStanding[]): Move {
  const ids = endpoints
    .filter(({ check_kind }) => isRunnableKind(check_kind))
    .map(({ endpoint_id }) => endpoint_id)
    .filter((id) => id === (move.endpoint_id ?? id));
  const command = ids.length === 0 ? null : `proofgate run ${ids.join(" ")}`;
  const runners = move.operators.filter(({ op_id }) => endpointFilter(op_id) !== null);
  const operators = [
    ...runners.slice(0, 1).map((operator) => ({ ...operator, command })),
    ...move.operators.filter((operator) => !runners.includes(operator)),
  ];
  const wantsPacket = move.operators[0]?.op_id === "DebugPacketCreate";
  return {
    ...move,
    action: wantsPacket ? "Mend it, and run it again." : move.action,
    command: command ?? move.command,
    operators,
  };
}
