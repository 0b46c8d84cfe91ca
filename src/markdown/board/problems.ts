import type { BoardProblem, FieldSpec } from "../../model/board.js";
import { clip } from "../text.js";

const MAX_QUOTE_CHARACTERS = 200;

const TYPE_NAMES: Record<FieldSpec["data_type"], string> = {
  SINGLE_SELECT: "single select",
  TEXT: "text",
  DATE: "date",
};

const TOKEN = "set PROOFGATE_BOARD_TOKEN on the server";

/** Plain text: the cause, and then the fix. */
export function explainProblem(problem: BoardProblem): string {
  switch (problem.kind) {
    case "personal":
      return `GitHub lets no App reach the boards of a personal account. To have one, ${TOKEN}. To do without, set board: false.`;
    case "forbidden":
      return `The App may not use this organisation's boards. Grant it write access to organisation Projects, or ${TOKEN}. To do without, set board: false.`;
    case "missing":
      return `This repository's owner has no board number ${problem.number} that the App can see. Correct board.number, or set board: true to have one made.`;
    case "token_refused":
      return `GitHub refuses PROOFGATE_BOARD_TOKEN (${clip(problem.message, MAX_QUOTE_CHARACTERS)}). It must be a live token with the project and repo scopes, of someone who can write to the board.`;
    case "closed":
      return "The board is closed, so it is not kept up to date. Reopen it, or set board: false.";
    case "public":
      return "The board is public and this repository is private, so nothing is written to it. Make the board private, or choose another.";
    case "field_type":
      return `The board's field "${problem.field.name}" is not a ${TYPE_NAMES[problem.field.data_type]} field, so it is left alone. Rename it, and the App will add its own.`;
    case "refused":
      return `GitHub refused a change to the board (${clip(problem.message, MAX_QUOTE_CHARACTERS)}). It is tried again within an hour.`;
    case "failing":
      return "GitHub is failing to answer for the board, so it may be out of date. The App keeps trying.";
  }
}
