import { readFileSync } from "node:fs";
import { Command, CommanderError, Option } from "commander";
import { messageOf, UserError } from "../model/user-error.js";
import { CLI_COMMANDS, CLI_GROUPS, CLI_SECTIONS } from "./commands.js";
import { EXIT, printable, printError, printJson } from "./output.js";
import type { CliCommand } from "./table-of/entry.js";

const FIRST_STEPS = `
Examples:
  proofgate demo          watch it work
  proofgate init          set up the repository that you are in
  proofgate run           try its checks
  proofgate doctor        see what is left to do
  proofgate help check    a command's options and example`;

/** Runs one command line, and gives its exit code. */
export async function runProgram(argv: string[]): Promise<number> {
  let exitCode: number = EXIT.ok;
  const program = new Command("proofgate")
    .description("A merge gate that passes only on evidence, scope and a person's approval.")
    .version(packageVersion(), "-v, --version", "print the version")
    .helpOption("-h, --help", "show this help")
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText("after", FIRST_STEPS)
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride();
  for (const [heading, entries] of Object.entries(CLI_SECTIONS)) {
    program.commandsGroup(`${heading}:`);
    for (const entry of entries) {
      const command = addCommand(program, entry);
      command.action(async () => {
        const { run } = await entry.load();
        exitCode = await run(command.args, command.opts());
      });
    }
  }
  program
    .commandsGroup("Help:")
    .helpCommand("help [COMMAND]", "Show a command's options and an example");
  try {
    await program.parseAsync(argv, { from: "user" });
    return exitCode;
  } catch (error) {
    const mistakeExit = CLI_COMMANDS.find(({ name }) => name === argv[0])?.mistakeExit;
    return reportFailure(error, argv.includes("--json"), mistakeExit ?? EXIT.usage);
  }
}

function addCommand(program: Command, entry: CliCommand): Command {
  const [first = "", second] = entry.name.split(" ");
  const command = (second === undefined ? program : groupNamed(program, first))
    .command(second ?? first)
    .description(entry.summary)
    .addHelpText("after", examples([entry]));
  for (const { usage, description } of entry.arguments) {
    command.argument(usage, description);
  }
  for (const { flags, description, choices, default: fallback } of entry.options) {
    const option = new Option(flags, description).default(fallback);
    command.addOption(choices ? option.choices(choices) : option);
  }
  return command;
}

function groupNamed(program: Command, name: string): Command {
  const members = CLI_COMMANDS.filter((entry) => entry.name.startsWith(`${name} `));
  return (
    program.commands.find((command) => command.name() === name) ??
    program
      .command(name)
      .description(CLI_GROUPS[name] ?? "")
      .addHelpText("after", examples(members))
  );
}

function examples(entries: CliCommand[]): string {
  const heading = entries.length === 1 ? "Example:" : "Examples:";
  return ["", heading, ...entries.map((entry) => `  ${entry.example}`)].join("\n");
}

function packageVersion(): string {
  const manifest = readFileSync(new URL("../../package.json", import.meta.url), "utf8");
  return JSON.parse(manifest).version;
}

function reportFailure(error: unknown, json: boolean, mistakeExit: number): number {
  if (error instanceof CommanderError && error.exitCode === 0) {
    return EXIT.ok;
  }
  const isMistake = error instanceof UserError || error instanceof CommanderError;
  if (json) {
    printJson({ error: messageOf(error) });
  }
  if (error instanceof UserError) {
    printError(printable(error.message));
  } else if (!isMistake) {
    printError("Proofgate met an error of its own. Please report it, with these lines:");
    console.error(error);
  }
  return isMistake ? mistakeExit : EXIT.failed;
}
