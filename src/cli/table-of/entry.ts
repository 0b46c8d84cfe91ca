/** Gets the arguments, and the options under camelCase names. Gives the exit code. */
export type RunCommand = (args: string[], options: Record<string, unknown>) => Promise<number>;

export interface CliCommand {
  /** Two words for a command in one of `CLI_GROUPS`. */
  name: string;
  summary: string;
  arguments: { usage: string; description: string }[];
  options: { flags: string; description: string; choices?: string[]; default?: string }[];
  example: string;
  /** The exit code for wrong usage, where 2 means something else. */
  mistakeExit?: number;
  /** Called only when the command runs, so that `--help` loads nothing heavy. */
  load: () => Promise<{ run: RunCommand }>;
}

export const JSON_OPTION = {
  flags: "--json",
  description: "print one JSON document, and nothing else",
};

export const TOKEN_OPTION = {
  flags: "--token <TOKEN>",
  description: "an API token; by default PROOFGATE_TOKEN",
};

export const CONNECTION_OPTIONS = [
  { flags: "--url <URL>", description: "the Proofgate server; by default PROOFGATE_URL" },
  TOKEN_OPTION,
];

export const SERVER_OPTIONS = [
  ...CONNECTION_OPTIONS,
  { flags: "--repo <OWNER/NAME>", description: "the repository, if the token sees several" },
];
