import { type CliCommand, JSON_OPTION, SERVER_OPTIONS } from "./entry.js";

export const NOTE_COMMANDS: CliCommand[] = [
  {
    name: "why",
    summary: "Show the pull requests, approvals, runs, manifests and notes behind something",
    arguments: [
      {
        usage: "<TARGET>",
        description: "a file or folder, an issue's or pull request's number, or an endpoint",
      },
    ],
    options: [
      { flags: "--limit <N>", description: "the most pull requests to show", default: "10" },
      ...SERVER_OPTIONS,
      JSON_OPTION,
    ],
    example: "proofgate why src/retry.ts",
    load: () => import("../why.js"),
  },
  {
    name: "notes search",
    summary: "Find accepted notes by their words or paths",
    arguments: [
      { usage: "[WORD...]", description: "what to look for; by default the newest notes" },
    ],
    options: [
      { flags: "--path <GLOB>", description: "notes about these paths match too" },
      {
        flags: "--state <STATE>",
        description: "the notes to look among",
        choices: ["accepted", "candidate", "joined", "refused", "retired"],
        default: "accepted",
      },
      { flags: "--limit <N>", description: "the most notes to show", default: "20" },
      ...SERVER_OPTIONS,
      JSON_OPTION,
    ],
    example: "proofgate notes search retry timeout --path 'src/queue/**'",
    load: () => import("../notes/search.js"),
  },
  {
    name: "notes export",
    summary: "Write the accepted notes into CODEBASE.md, and keep what people wrote there",
    arguments: [{ usage: "[FILE]", description: "another file, or - for standard output" }],
    options: [...SERVER_OPTIONS, JSON_OPTION],
    example: "proofgate notes export",
    load: () => import("../notes/export.js"),
  },
  {
    name: "notes retire",
    summary: "Retire a note that no longer holds, so that no brief has it again",
    arguments: [{ usage: "<ID>", description: "the note's number, as `notes search` shows it" }],
    options: [
      { flags: "--reason <TEXT>", description: "why, for the ledger" },
      ...SERVER_OPTIONS,
      JSON_OPTION,
    ],
    example: 'proofgate notes retire 12 --reason "The queue was replaced"',
    load: () => import("../notes/retire.js"),
  },
  {
    name: "outcomes",
    summary: "Show how the objectives of done units moved",
    arguments: [],
    options: [
      { flags: "--project <ID>", description: "only this project's units" },
      { flags: "--unit <N>", description: "only this unit" },
      { flags: "--limit <N>", description: "the most units to show", default: "20" },
      ...SERVER_OPTIONS,
      JSON_OPTION,
    ],
    example: "proofgate outcomes --project ops-wiki",
    load: () => import("../outcomes.js"),
  },
];
