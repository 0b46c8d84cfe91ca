import type { CliCommand } from "./entry.js";

export const RECORD_COMMANDS: CliCommand[] = [];
