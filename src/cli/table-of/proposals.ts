import { type CliCommand, JSON_OPTION, SERVER_OPTIONS } from "./entry.js";

export const PROPOSAL_COMMANDS: CliCommand[] = [
  {
    name: "propose",
    summary: "Show the work that the evidence suggests. It is a dry run unless given --execute",
    arguments: [],
    options: [
      { flags: "--execute", description: "offer those of tier 1, and file those of tier 2" },
      { flags: "--accept <ID>", description: "file this proposal as a unit" },
      {
        flags: "--reject <ID>",
        description: "reject this proposal, so that it does not come back",
      },
      { flags: "--note <TEXT>", description: "with --accept or --reject: why" },
      ...SERVER_OPTIONS,
      JSON_OPTION,
    ],
    example: "proofgate propose --execute",
    load: () => import("../propose.js"),
  },
];
