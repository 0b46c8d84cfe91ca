import { COMMAND_NAMES, type Command } from "../model/command.js";
import { withoutQuotedEmail } from "./source/email.js";
import { type Line, scanLines } from "./source/lines.js";

const COMMAND_LINE = /^(?<indent> {0,3})\/(?<name>[A-Za-z-]+)(?=\s|$)/;

/** The commands in a comment or review, in order. An unknown `/word` belongs to another bot. */
export function parseCommands(body: string): Command[] {
  const lines = withoutQuotedEmail(scanLines(body));
  const found = lines.flatMap((line, index) => {
    const command = commandOn(line);
    return command === null ? [] : [{ command, index }];
  });
  return found.map(({ command, index }, position) => {
    const under = lines.slice(index + 1, found[position + 1]?.index).map((line) => line.raw);
    return { ...command, body: under.join("\n").replace(/^\n+/, "").trimEnd() };
  });
}

function commandOn(line: Line): Omit<Command, "body"> | null {
  const match = line.kind === "prose" ? COMMAND_LINE.exec(line.raw) : null;
  const name = COMMAND_NAMES.find((known) => known === match?.groups?.name?.toLowerCase());
  if (match === null || name === undefined || (line.inList && match.groups?.indent !== "")) {
    return null;
  }
  return { name, argument: line.text.slice(match[0].length).trim() };
}
