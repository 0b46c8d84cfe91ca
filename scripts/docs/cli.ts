import { CLI_COMMANDS } from "../../src/cli/commands.js";
import type { CliCommand } from "../../src/cli/table-of/entry.js";
import { code, table } from "./table.js";

export function cliCommands(): string {
  return CLI_COMMANDS.map(commandSection).join("\n\n");
}

function commandSection(command: CliCommand): string {
  const rows = [
    ...command.arguments.map(({ usage, description }) => [code(usage), description]),
    ...command.options.map(({ flags, description, choices, default: fallback }) => [
      code(flags),
      [description, choices?.map(code).join(", "), fallback && `by default ${code(fallback)}`]
        .filter(Boolean)
        .join("; "),
    ]),
  ];
  return [
    `### ${command.name}`,
    `${command.summary}.`,
    `\`\`\`sh\n${command.example}\n\`\`\``,
    table(["Argument or option", "Meaning"], rows),
  ].join("\n\n");
}
