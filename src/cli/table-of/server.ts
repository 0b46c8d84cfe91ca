import { type CliCommand, JSON_OPTION, SERVER_OPTIONS, TOKEN_OPTION } from "./entry.js";

export const SERVER_COMMANDS: CliCommand[] = [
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
    example: "proofgate serve",
    load: () => import("../serve.js"),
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
    load: () => import("../status.js"),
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
    load: () => import("../runs.js"),
  },
  {
    name: "token create",
    summary: "Make an API token, and print it once",
    arguments: [{ usage: "<NAME>", description: "what it is for" }],
    options: [
      {
        flags: "--role <ROLE>",
        description: "what it may do",
        choices: ["read", "operate", "ingest"],
        default: "read",
      },
      { flags: "--repo <OWNER/NAME...>", description: "what it may see; by default everything" },
      JSON_OPTION,
    ],
    example: "proofgate token create reports --repo example/wiki",
    load: () => import("../token/create.js"),
  },
  {
    name: "token list",
    summary: "List the API tokens, without their secrets",
    arguments: [],
    options: [JSON_OPTION],
    example: "proofgate token list",
    load: () => import("../token/list.js"),
  },
  {
    name: "token revoke",
    summary: "End an API token at once",
    arguments: [{ usage: "<NAME>", description: "the token's name" }],
    options: [JSON_OPTION],
    example: "proofgate token revoke reports",
    load: () => import("../token/revoke.js"),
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
    load: () => import("../backup.js"),
  },
  {
    name: "restore",
    summary: "Load a backup into an empty store, all or nothing",
    arguments: [{ usage: "<FILE>", description: "the backup, or - for standard input" }],
    options: [JSON_OPTION],
    example: "proofgate restore store.jsonl",
    load: () => import("../restore.js"),
  },
];
