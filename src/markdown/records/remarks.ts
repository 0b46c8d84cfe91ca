import type { Command } from "../../model/command.js";
import { isCancel } from "../../rules/commands/admit.js";
import { parseCommands } from "../commands.js";

/** It keeps `/approve if she accepts` from reading as a bare `/approve`. */
const WITHHELD = "(withheld)";

/** A comment on a record about people, cut down to its commands, for the App to store. */
export function withoutRemarks(body: string): string {
  return parseCommands(body)
    .map((command) => `/${command.name} ${keptArgument(command)}`.trimEnd())
    .join("\n");
}

function keptArgument(command: Command): string {
  const argument = command.argument.toLowerCase();
  if (["", "help", "recheck"].includes(argument)) {
    return argument;
  }
  return isCancel(command) ? "cancel" : WITHHELD;
}
