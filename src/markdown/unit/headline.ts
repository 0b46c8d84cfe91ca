import type { UnitDecision } from "../../rules/unit/facts.js";
import { answerQuestions } from "../gaps.js";
import { inline } from "../gate/inline.js";
import { clip, text } from "../text.js";

const CLOSED = {
  done: "**State: done.** It was closed with the evidence below.",
  archived: "**State: archived.** It was closed as not planned. Reopen it to take it up again.",
} as const;

/** The card's first line: the state and the next move. */
export function headline(
  { state, unproven, next_move }: UnitDecision,
  otherMove: string | null = null,
): string {
  if (!unproven && (state === "done" || state === "archived")) {
    return CLOSED[state];
  }
  const incomplete = next_move.kind === "answer_questions" ? " (incomplete)" : "";
  const shown = unproven ? "done, unproven" : state + incomplete;
  return `**State: ${shown}.** Next: ${otherMove ?? moveSentence(next_move, text, inline)}`;
}

/**
 * `asText` makes users' words safe for wherever the sentence is shown. `asStep` does so for the
 * gate's next step, in which backticks mark code.
 */
export function moveSentence(
  move: UnitDecision["next_move"],
  asText: (words: string) => string,
  asStep: (sentence: string) => string = asText,
): string {
  switch (move.kind) {
    case "answer_questions":
      return answerQuestions(move.count);
    case "wait_for_dependencies": {
      const shown = move.numbers.slice(0, 20).map((number) => `#${number}`);
      const more = move.numbers.length > shown.length ? " and the rest" : "";
      return `finish ${shown.join(", ")}${more}, which this depends on.`;
    }
    case "remove_blocked_label":
      return "clear what holds it up, then remove the `blocked` label.";
    case "wait_for_wip_cap":
      return "finish or archive another unit. As many are active as `governance.wip_cap` allows.";
    case "merge_pull":
      return `merge #${move.number}, which has passed the gate.`;
    case "advance_pull":
      return `move #${move.number} on. ${asStep(clip(move.step, 400))}`;
    case "follow_pointer":
      return asText(clip(move.pointer, 400));
    case "attest":
      return "comment `/evidence` to show that it was done, as no passing check was merged for it. Under the command, add the lines `Objective:`, `Decision or status:`, `Next pointer:` and `Trace links:`.";
    case "none":
      return "comment `/next TEXT` to set the next action.";
  }
}
