import { type CliCommand, JSON_OPTION, SERVER_OPTIONS } from "./entry.js";

export const DOCTOR_COMMANDS: CliCommand[] = [
  {
    name: "doctor",
    summary: "Check the whole set-up, and say how to mend each fault",
    arguments: [],
    options: [
      ...SERVER_OPTIONS,
      {
        flags: "--live <OWNER/REPO>",
        description: "instead, run the core loop on this scratch repository, with GITHUB_TOKEN",
      },
      { flags: "--yes", description: "with --live: do not ask for the repository's name" },
      {
        flags: "--timeout <SECONDS>",
        description: "with --live: the longest wait for a workflow run; by default 600",
      },
      JSON_OPTION,
    ],
    example: "proofgate doctor --repo example/wiki",
    load: () => import("../doctor.js"),
  },
];
