import type { CliCommand } from "./entry.js";

export const REQUEST_COMMANDS: CliCommand[] = [];
