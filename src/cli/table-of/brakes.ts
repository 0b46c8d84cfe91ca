import { type CliCommand, JSON_OPTION, SERVER_OPTIONS } from "./entry.js";

const UNIT = { usage: "[UNIT]", description: "a unit's number; by default the whole repository" };

const OPTIONS = [
  { flags: "--all", description: "the whole server, or every repository that you maintain" },
  { flags: "--reason <TEXT>", description: "why, for the cards and the ledger" },
  ...SERVER_OPTIONS,
  JSON_OPTION,
];

export const BRAKE_COMMANDS: CliCommand[] = [
  {
    name: "pause",
    summary: "Cancel coding agents' runs, and start none until `resume`; the gate keeps judging",
    arguments: [UNIT],
    options: OPTIONS,
    example: 'proofgate pause --reason "The model key has leaked"',
    load: async () => ({ run: (await import("../switch.js")).pause }),
  },
  {
    name: "resume",
    summary: "Lift a pause; for a repository, also close its breaker",
    arguments: [UNIT],
    options: OPTIONS,
    example: "proofgate resume 12",
    load: async () => ({ run: (await import("../switch.js")).resume }),
  },
];
