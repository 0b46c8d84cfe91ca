/** Gets the arguments, and the options under camelCase names. Gives the exit code. */
export type RunCommand = (args: string[], options: Record<string, unknown>) => Promise<number>;

export interface CliCommand {
  name: string;
  summary: string;
  arguments: { usage: string; description: string }[];
  options: { flags: string; description: string; choices?: string[]; default?: string }[];
  example: string;
  /** Called only when the command runs, so that `--help` loads nothing heavy. */
  load: () => Promise<{ run: RunCommand }>;
}

const JSON_OPTION = { flags: "--json", description: "print one JSON document, and nothing else" };

const SERVER_OPTIONS = [
  { flags: "--url <URL>", description: "the Proofgate server; by default PROOFGATE_URL" },
  { flags: "--token <TOKEN>", description: "an API token; by default PROOFGATE_TOKEN" },
  { flags: "--repo <OWNER/NAME>", description: "the repository, if the token sees several" },
];

export const CLI_COMMANDS: CliCommand[] = [
  {
    name: "validate",
    summary: "Check the configuration, and name the line and the fix of each mistake",
    arguments: [
      { usage: "[FILE]", description: "the file to check; by default this repository's own" },
    ],
    options: [JSON_OPTION],
    example: "proofgate validate .github/proofgate.yml",
    load: () => import("./validate.js"),
  },
  {
    name: "run",
    summary: "Run endpoints' checks in this checkout, and judge what they leave",
    arguments: [
      { usage: "[ENDPOINT...]", description: "the endpoints to run; by default every active one" },
    ],
    options: [{ flags: "--strict", description: "exit 1 on WARN too" }, JSON_OPTION],
    example: "proofgate run opswiki-build --strict",
    load: () => import("./run.js"),
  },
  {
    name: "check",
    summary: "Give the gate's verdict on this branch, approvals aside",
    arguments: [],
    options: [
      { flags: "--base <BRANCH>", description: "the branch that this one would merge into" },
      {
        flags: "--unit <FILE>",
        description: "a unit's Markdown, whose scope the change must keep",
      },
      JSON_OPTION,
    ],
    example: "proofgate check --base main --unit unit.md",
    load: () => import("./check.js"),
  },
  {
    name: "frontier",
    summary: "Show where each project stands, from local runs or from a server",
    arguments: [],
    options: [...SERVER_OPTIONS, JSON_OPTION],
    example: "proofgate frontier --json",
    load: () => import("./frontier.js"),
  },
  {
    name: "next",
    summary: "Name the best next moves",
    arguments: [],
    options: [
      { flags: "--mode <MODE>", description: "only moves in this mode, such as PIPELINE" },
      { flags: "--minutes <N>", description: "only moves that fit in this many minutes" },
      ...SERVER_OPTIONS,
      JSON_OPTION,
    ],
    example: "proofgate next --mode PIPELINE --minutes 30",
    load: () => import("./next.js"),
  },
  {
    name: "serve",
    summary: "Run the GitHub App",
    arguments: [],
    options: [
      {
        flags: "--role <ROLE>",
        description: "take webhooks, work the queue, or both",
        choices: ["all", "web", "worker"],
        default: "all",
      },
    ],
    example: "proofgate serve --role worker",
    load: () => import("./serve.js"),
  },
  {
    name: "sandbox",
    summary: "Rehearse the whole loop on a copy of a repository, with no account and no network",
    arguments: [
      { usage: "[DIR]", description: "the git repository to copy; by default the current one" },
    ],
    options: [
      { flags: "--port <N>", description: "the loopback port of the stand-in for GitHub" },
      { flags: "--app-url <URL>", description: "start no App, and deliver webhooks to this one" },
      { flags: "--json", description: "when ready, print the addresses as one line of JSON" },
    ],
    example: "proofgate sandbox ../my-project --port 4000",
    load: () => import("./sandbox.js"),
  },
  {
    name: "demo",
    summary: "Watch a change go from a labelled issue to a merge, in the sandbox",
    arguments: [],
    options: [{ flags: "--no-wait", description: "exit when the story ends, even on a terminal" }],
    example: "proofgate demo --no-wait",
    load: () => import("./demo.js"),
  },
];
