import { type CliCommand, JSON_OPTION, SERVER_OPTIONS } from "./entry.js";

export const RECORD_COMMANDS: CliCommand[] = [
  {
    name: "records",
    summary: "List a repository's records, newest first, or show one",
    arguments: [{ usage: "[NUMBER]", description: "the issue of one record" }],
    options: [
      { flags: "--kind <KIND>", description: "only this kind, such as retro" },
      { flags: "--verdict <VERDICT>", description: "only ACCEPT, DEGRADE or REJECT" },
      { flags: "--limit <N>", description: "how many to list, up to 500", default: "20" },
      { flags: "--cursor <CURSOR>", description: "go on from an earlier list" },
      ...SERVER_OPTIONS,
      JSON_OPTION,
    ],
    example: "proofgate records --kind decision --verdict DEGRADE",
    load: () => import("../records.js"),
  },
];
