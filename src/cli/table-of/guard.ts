import { type CliCommand, JSON_OPTION, SERVER_OPTIONS } from "./entry.js";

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

export const GUARD_COMMANDS: CliCommand[] = [
  {
    name: "guard install",
    summary: "Add the hook to a coding agent's settings, and keep all else in them",
    arguments: [],
    options: HOOK_OPTIONS,
    example: "proofgate guard install --host claude",
    load: () => import("../guard/install.js"),
  },
  {
    name: "guard uninstall",
    summary: "Take the hook out of a coding agent's settings",
    arguments: [],
    options: HOOK_OPTIONS,
    example: "proofgate guard uninstall --host claude",
    load: () => import("../guard/uninstall.js"),
  },
  {
    name: "guard explain",
    summary: "Show each part of a command line, and the rule that judges it",
    arguments: [{ usage: "<COMMAND>", description: "the line to judge; it is not run" }],
    options: [JSON_OPTION],
    example: "proofgate guard explain 'git push --force'",
    load: () => import("../guard/explain.js"),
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
    load: () => import("../guard/lock.js"),
  },
  {
    name: "guard unlock",
    summary: "Lift the lock on the scope",
    arguments: [],
    options: [],
    example: "proofgate guard unlock",
    load: () => import("../guard/unlock.js"),
  },
  {
    name: "guard log",
    summary: "Show the calls that the guard judged, redacted",
    arguments: [],
    options: [{ flags: "--follow", description: "keep printing new calls" }, JSON_OPTION],
    example: "proofgate guard log --follow",
    load: () => import("../guard/log.js"),
  },
  {
    name: "guard stats",
    summary: "Count the logged calls by answer and by rule",
    arguments: [],
    options: [JSON_OPTION],
    example: "proofgate guard stats",
    load: () => import("../guard/stats.js"),
  },
  {
    name: "guard suggest",
    summary: "Propose allow rules from the log",
    arguments: [],
    options: [JSON_OPTION],
    example: "proofgate guard suggest",
    load: () => import("../guard/suggest.js"),
  },
];
