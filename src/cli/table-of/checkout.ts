import { type CliCommand, JSON_OPTION, SERVER_OPTIONS } from "./entry.js";

export const CHECKOUT_COMMANDS: CliCommand[] = [
  {
    name: "init",
    summary: "Write the configuration, workflow, Action and issue forms, or upgrade them",
    arguments: [],
    options: [
      { flags: "--yes", description: "do not ask first" },
      {
        flags: "--action <REF>",
        description: "call a published Action, such as OWNER/REPO/action@v1, and write no copy",
      },
      {
        flags: "--enterprise-server",
        description: "write the workflows for GitHub Enterprise Server; later runs keep to that",
      },
      { flags: "--json", description: "list the changes as JSON; they are made only with --yes" },
    ],
    example: "proofgate init --yes",
    load: () => import("../init.js"),
  },
  {
    name: "validate",
    summary: "Check the configuration, and name the line and the fix of each mistake",
    arguments: [
      { usage: "[FILE]", description: "the file to check; by default this repository's own" },
    ],
    options: [JSON_OPTION],
    example: "proofgate validate .github/proofgate.yml",
    load: () => import("../validate.js"),
  },
  {
    name: "run",
    summary: "Run endpoints' checks in this checkout, and judge what they leave",
    arguments: [
      { usage: "[ENDPOINT...]", description: "the endpoints to run; by default every active one" },
    ],
    options: [{ flags: "--strict", description: "exit 1 on WARN too" }, JSON_OPTION],
    example: "proofgate run opswiki-build --strict",
    load: () => import("../run.js"),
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
    load: () => import("../check.js"),
  },
  {
    name: "frontier",
    summary: "Show where each project stands, from local runs or from a server",
    arguments: [],
    options: [...SERVER_OPTIONS, JSON_OPTION],
    example: "proofgate frontier --json",
    load: () => import("../frontier.js"),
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
    load: () => import("../next.js"),
  },
];
