import type { Move, MoveOperator } from "../../model/frontier.js";
import type { Mode } from "../../model/mode.js";

export interface NextMove extends Omit<Move, "operators">, Omit<MoveOperator, "mode_ids"> {}

export interface Wanted {
  mode: Mode | null;
  minutes: number | null;
}

const SHOWN = 3;

/** The best operators that are legal in the mode and fit in the time: one for each move, then others. */
export function nextMoves(moves: readonly Move[], wanted: Wanted): NextMove[] {
  const choices = moves.map((move) => choicesFor(move, wanted));
  const firsts = choices.flatMap((each) => each.slice(0, 1));
  return [...firsts, ...choices.flatMap((each) => each.slice(1))].slice(0, SHOWN);
}

function choicesFor({ operators, ...move }: Move, wanted: Wanted): NextMove[] {
  const mode = wanted.mode ?? move.mode;
  // A unit has one mode, so it is no work for a block in another.
  if (move.unit !== null && move.mode !== mode) {
    return [];
  }
  return operators
    .filter(
      ({ mode_ids, minutes }) => mode_ids.includes(mode) && minutes <= (wanted.minutes ?? minutes),
    )
    .map(({ mode_ids, ...operator }) => {
      const isBest = operator.op_id === operators[0]?.op_id;
      // An endpoint's own command knows more, such as that only a person can prove it.
      const command = isBest && move.endpoint_id !== null ? move.command : operator.command;
      const action = isBest || move.unit !== null ? move.action : `Run ${operator.op_id}.`;
      return { ...move, mode, ...operator, action, command };
    });
}
