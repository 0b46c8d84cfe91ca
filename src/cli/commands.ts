/** Gets the arguments, and the options under camelCase names. Gives the exit code. */
export type RunCommand = (args: string[], options: Record<string, unknown>) => Promise<number>;

export interface CliCommand {
  /** Two words for a command in one of `CLI_GROUPS`. */
  name: string;
  summary: string;
  arguments: { usage: string; description: string }[];
  options: { flags: string; description: string; choices?: string[]; default?: string }[];
  example: string;
  /** Called only when the command runs, so that `--help` loads nothing heavy. */
  load: () => Promise<{ run: RunCommand }>;
}

const JSON_OPTION = { flags: "--json", description: "print one JSON document, and nothing else" };

const TOKEN_OPTION = {
  flags: "--token <TOKEN>",
  description: "an API token; by default PROOFGATE_TOKEN",
};

const CONNECTION_OPTIONS = [
  { flags: "--url <URL>", description: "the Proofgate server; by default PROOFGATE_URL" },
  TOKEN_OPTION,
];

const SERVER_OPTIONS = [
  ...CONNECTION_OPTIONS,
  { flags: "--repo <OWNER/NAME>", description: "the repository, if the token sees several" },
];

const LEDGER_OPTIONS = [
  ...CONNECTION_OPTIONS,
  { flags: "--repo <OWNER/NAME>", description: "only this repository" },
];

const EXPORT_ARGUMENT = {
  usage: "[FILE]",
  description: "an export, or - for standard input; by default the server's ledger",
};

const HEAD_OPTION = {
  flags: "--head <HASH>",
  description: "a hash shown on a check run, which the chain must hold",
};

const HOOK_OPTIONS = [
  {
    flags: "--host <HOST>",
    description: "the coding agent",
    choices: ["claude", "gemini", "copilot", "cursor", "codex"],
    default: "claude",
  },
  { flags: "--global", description: "your own settings, not this repository's" },
  { flags: "--dry-run", description: "show the change, and write nothing" },
];

export const CLI_GROUPS: Record<string, string> = {
  guard: "Stop a coding agent at the moment it steps outside the policy",
  ledger: "Export, verify and replay past decisions, or try a configuration on them",
  token: "Make, list and revoke API tokens, on the server's store",
};

export const CLI_COMMANDS: CliCommand[] = [
  {
    name: "init",
    summary:
      "Write the configuration, the workflow, the Action and issue forms into this repository",
    arguments: [],
    options: [{ flags: "--yes", description: "do not ask first" }],
    example: "proofgate init --yes",
    load: () => import("./init.js"),
  },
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
    name: "guard install",
    summary: "Add the hook to a coding agent's settings, and keep all else in them",
    arguments: [],
    options: HOOK_OPTIONS,
    example: "proofgate guard install --host claude",
    load: () => import("./guard/install.js"),
  },
  {
    name: "guard uninstall",
    summary: "Take the hook out of a coding agent's settings",
    arguments: [],
    options: HOOK_OPTIONS,
    example: "proofgate guard uninstall --host claude",
    load: () => import("./guard/uninstall.js"),
  },
  {
    name: "guard explain",
    summary: "Show each part of a command line, and the rule that judges it",
    arguments: [{ usage: "<COMMAND>", description: "the line to judge; it is not run" }],
    options: [JSON_OPTION],
    example: "proofgate guard explain 'git push --force'",
    load: () => import("./guard/explain.js"),
  },
  {
    name: "guard lock",
    summary: "Keep an agent's writes to these paths, or to a unit's scope",
    arguments: [{ usage: "[PATH...]", description: "the paths or globs that may be written" }],
    options: [
      { flags: "--unit <N>", description: "take the scope from this unit, on the server" },
      { flags: "--unit-file <FILE>", description: "take the scope from a unit's Markdown" },
      ...SERVER_OPTIONS,
    ],
    example: "proofgate guard lock --unit 12",
    load: () => import("./guard/lock.js"),
  },
  {
    name: "guard unlock",
    summary: "Lift the lock on the scope",
    arguments: [],
    options: [],
    example: "proofgate guard unlock",
    load: () => import("./guard/unlock.js"),
  },
  {
    name: "guard log",
    summary: "Show the calls that the guard judged, redacted",
    arguments: [],
    options: [{ flags: "--follow", description: "keep printing new calls" }, JSON_OPTION],
    example: "proofgate guard log --follow",
    load: () => import("./guard/log.js"),
  },
  {
    name: "guard stats",
    summary: "Count the logged calls by answer and by rule",
    arguments: [],
    options: [JSON_OPTION],
    example: "proofgate guard stats",
    load: () => import("./guard/stats.js"),
  },
  {
    name: "guard suggest",
    summary: "Propose allow rules from the log",
    arguments: [],
    options: [JSON_OPTION],
    example: "proofgate guard suggest",
    load: () => import("./guard/suggest.js"),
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
    name: "status",
    summary: "Show what needs attention in a repository, and what can be done about it",
    arguments: [],
    options: [
      { flags: "--watch", description: "stay, and print it again whenever it changes" },
      ...SERVER_OPTIONS,
      JSON_OPTION,
    ],
    example: "proofgate status --watch",
    load: () => import("./status.js"),
  },
  {
    name: "runs",
    summary: "List a repository's runs, newest first",
    arguments: [],
    options: [
      { flags: "--limit <N>", description: "how many to list, up to 500", default: "20" },
      { flags: "--cursor <CURSOR>", description: "go on from an earlier list" },
      ...SERVER_OPTIONS,
      JSON_OPTION,
    ],
    example: "proofgate runs --limit 5",
    load: () => import("./runs.js"),
  },
  {
    name: "ledger export",
    summary: "Print the ledger as JSON Lines, with all that is needed to replay it",
    arguments: [],
    options: [
      ...LEDGER_OPTIONS,
      { flags: "--json", description: "the same: it is always JSON Lines" },
    ],
    example: "proofgate ledger export > ledger.jsonl",
    load: () => import("./ledger/export.js"),
  },
  {
    name: "ledger verify",
    summary: "Check the chain and every digest, and name each entry that was tampered with",
    arguments: [EXPORT_ARGUMENT],
    options: [HEAD_OPTION, ...LEDGER_OPTIONS, JSON_OPTION],
    example: "proofgate ledger verify ledger.jsonl",
    load: () => import("./ledger/verify.js"),
  },
  {
    name: "ledger replay",
    summary: "Verify the ledger, and make each decision again from its recorded facts",
    arguments: [EXPORT_ARGUMENT],
    options: [HEAD_OPTION, ...LEDGER_OPTIONS, JSON_OPTION],
    example: "proofgate ledger replay ledger.jsonl --json",
    load: () => import("./ledger/replay.js"),
  },
  {
    name: "ledger simulate",
    summary: "Show which past decisions a configuration would have changed",
    arguments: [{ usage: "<CONFIG>", description: "the configuration to try" }, EXPORT_ARGUMENT],
    options: [...LEDGER_OPTIONS, JSON_OPTION],
    example: "proofgate ledger simulate .github/proofgate.yml",
    load: () => import("./ledger/simulate.js"),
  },
  {
    name: "token create",
    summary: "Make an API token, and print it once",
    arguments: [{ usage: "<NAME>", description: "what it is for" }],
    options: [
      {
        flags: "--role <ROLE>",
        description: "what it may do",
        choices: ["read", "operate"],
        default: "read",
      },
      { flags: "--repo <OWNER/NAME...>", description: "what it may see; by default everything" },
      JSON_OPTION,
    ],
    example: "proofgate token create reports --repo example/wiki",
    load: () => import("./token/create.js"),
  },
  {
    name: "token list",
    summary: "List the API tokens, without their secrets",
    arguments: [],
    options: [JSON_OPTION],
    example: "proofgate token list",
    load: () => import("./token/list.js"),
  },
  {
    name: "token revoke",
    summary: "End an API token at once",
    arguments: [{ usage: "<NAME>", description: "the token's name" }],
    options: [JSON_OPTION],
    example: "proofgate token revoke reports",
    load: () => import("./token/revoke.js"),
  },
  {
    name: "backup",
    summary: "Copy the whole store as of one moment, even while the server runs",
    arguments: [
      {
        usage: "[FILE]",
        description: "where to write; by default standard output, or a dated file on a terminal",
      },
    ],
    options: [
      { flags: "--force", description: "replace FILE if it exists" },
      { flags: "--url <URL>", description: "back up this server, not the store that is here" },
      TOKEN_OPTION,
      JSON_OPTION,
    ],
    example: "proofgate backup store.jsonl",
    load: () => import("./backup.js"),
  },
  {
    name: "restore",
    summary: "Load a backup into an empty store, all or nothing",
    arguments: [{ usage: "<FILE>", description: "the backup, or - for standard input" }],
    options: [JSON_OPTION],
    example: "proofgate restore store.jsonl",
    load: () => import("./restore.js"),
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
