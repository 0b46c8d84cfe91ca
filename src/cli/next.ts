import { MODES, type Mode, modeSchema } from "../model/mode.js";
import { UserError } from "../model/user-error.js";
import { type NextMove, nextMoves } from "../rules/frontier/next.js";
import { counted } from "../rules/status/wording.js";
import { loadFrontier } from "./frontier.js";
import { colour, EXIT, print, printable, printJson } from "./output.js";

export async function run(_: string[], options: Record<string, unknown>): Promise<number> {
  const wanted = { mode: modeOf(options.mode), minutes: minutesOf(options.minutes) };
  const moves = nextMoves((await loadFrontier(options)).moves, wanted);
  if (options.json) {
    printJson({ ...wanted, moves });
  } else if (moves.length > 0) {
    print(moves.map(describe).join("\n\n"));
  } else if (wanted.mode === null && wanted.minutes === null) {
    print("There is nothing to do: no project or unit is active.");
  } else {
    print("Nothing fits. Allow more time with --minutes, or leave out --mode.");
  }
  return EXIT.ok;
}

function modeOf(given: unknown): Mode | null {
  const parsed = modeSchema.optional().safeParse(given);
  if (!parsed.success) {
    throw new UserError(`--mode must be one of ${MODES.join(", ")}.`);
  }
  return parsed.data ?? null;
}

function minutesOf(given: unknown): number | null {
  if (given === undefined) {
    return null;
  }
  const minutes = Number(given);
  if (!Number.isFinite(minutes) || minutes <= 0) {
    throw new UserError("--minutes must be a number above 0, such as 30.");
  }
  return minutes;
}

function describe(move: NextMove, index: number): string {
  const subject = move.unit === null ? move.project_id : `#${move.unit}`;
  const block = `${move.mode}, ${counted(move.minutes, "minute")}`;
  const lines = [
    ["Why:   ", move.why],
    ["Do:    ", move.action],
    [
      "Start: ",
      move.command?.startsWith("/") ? `${move.command} (as a comment on GitHub)` : move.command,
    ],
    ["Leaves:", move.evidence],
  ].flatMap(([label = "", text]) => (text ? `   ${colour.dim(label)} ${printable(text)}` : []));
  const heading = `${index + 1}. ${colour.bold(printable(`${move.op_id} for ${subject}`))}`;
  return [`${heading} (${block})`, ...lines].join("\n");
}
