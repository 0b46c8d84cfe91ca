import { type CliCommand, JSON_OPTION, SERVER_OPTIONS } from "./entry.js";

export const AGENT_COMMANDS: CliCommand[] = [
  {
    name: "brief",
    summary: "Print the brief that an agent gets for a unit, for work at a desk",
    arguments: [{ usage: "<N>", description: "the unit's issue number" }],
    options: [...SERVER_OPTIONS, JSON_OPTION],
    example: "proofgate brief 12",
    load: () => import("../brief.js"),
  },
];
