import type { CliCommand } from "./entry.js";

export const NOTE_COMMANDS: CliCommand[] = [];
