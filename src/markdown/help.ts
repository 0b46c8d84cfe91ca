import { COMMAND_NAMES, COMMANDS, type CommandName, type CommandSpec } from "../model/command.js";
import { code, table } from "./text.js";

const PLACES = { pull: "pull requests", issue: "issues" } as const;

/** The reply to `/proofgate help`, for the commands that are given. */
export function helpText(names: readonly CommandName[]): string {
  const rows = COMMAND_NAMES.filter((name) => names.includes(name)).map((name) => {
    const { usage, does, who, where } = COMMANDS[name];
    const places = where.map((place) => PLACES[place]).join(", ");
    return [usage.map(code).join(", "), does, whoMay(who), places];
  });
  return [
    "**Proofgate commands.** Type one at the start of a line in a comment.",
    table(["Command", "What it does", "Who", "Where"], rows),
  ].join("\n\n");
}

function whoMay({ role, author }: CommandSpec["who"]): string {
  if (role === "none") {
    return "anyone";
  }
  return author ? `${role} access, or the author` : `${role} access`;
}
