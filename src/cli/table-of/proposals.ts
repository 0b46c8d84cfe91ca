import type { CliCommand } from "./entry.js";

export const PROPOSAL_COMMANDS: CliCommand[] = [];
