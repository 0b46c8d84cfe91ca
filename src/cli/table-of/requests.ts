import { type CliCommand, JSON_OPTION, SERVER_OPTIONS } from "./entry.js";

export const REQUEST_COMMANDS: CliCommand[] = [
  {
    name: "request",
    summary:
      "Ask a person to approve one write on GitHub, and wait: exit 0 done, 2 denied or timed out, 1 error",
    arguments: [
      {
        usage: "<TYPE>",
        description: "comment, label, issue, run, close or merge; or status, to follow a request",
      },
      {
        usage: "[VALUE...]",
        description:
          "comment TEXT; label NAME...; issue TITLE; run OPERATOR [TARGET] [NAME=VALUE...]; close PULL; merge PULL; status REQUEST_ID",
      },
    ],
    options: [
      { flags: "--unit <N>", description: "the unit on which the request is shown; required" },
      {
        flags: "--on <N>",
        description: "the issue or pull request for a comment or a label; by default the unit",
      },
      { flags: "--body <TEXT>", description: "the text of a comment or an issue" },
      {
        flags: "--body-file <FILE>",
        description: "read that text from a file, or - for standard input",
      },
      { flags: "--labels <NAMES>", description: "an issue's labels, with commas between them" },
      {
        flags: "--method <METHOD>",
        description: "how to merge; by default squash",
        choices: ["squash", "merge", "rebase"],
      },
      { flags: "--head <SHA>", description: "the commit to merge; by default the present head" },
      { flags: "--reason <TEXT>", description: "why it is needed, for the person who decides" },
      {
        flags: "--timeout <SECONDS>",
        description: "deny it sooner than the repository would (an hour by default)",
      },
      {
        flags: "--key <KEY>",
        description: "the same line with the same key gives the same request",
      },
      { flags: "--no-wait", description: "print how it stands, and exit 0 if it is still open" },
      ...SERVER_OPTIONS,
      JSON_OPTION,
    ],
    example: 'proofgate request comment "The fix needs a new index." --unit 12',
    mistakeExit: 1,
    load: () => import("../request.js"),
  },
  {
    name: "mcp",
    summary: "Serve Proofgate's tools to a coding agent, over MCP on standard input and output",
    arguments: [],
    options: SERVER_OPTIONS,
    example: "proofgate mcp --url https://proofgate.example.com",
    load: () => import("../mcp.js"),
  },
];
