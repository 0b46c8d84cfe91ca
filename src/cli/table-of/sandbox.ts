import type { CliCommand } from "./entry.js";

export const SANDBOX_COMMANDS: CliCommand[] = [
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
    load: () => import("../sandbox.js"),
  },
  {
    name: "demo",
    summary: "Watch a change go from a labelled issue to a merge, in the sandbox",
    arguments: [],
    options: [
      { flags: "--agent", description: "have a scripted coding agent do the work" },
      { flags: "--no-wait", description: "exit when the story ends, even on a terminal" },
    ],
    example: "proofgate demo --no-wait",
    load: () => import("../demo.js"),
  },
];
