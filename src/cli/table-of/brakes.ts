import type { CliCommand } from "./entry.js";

export const BRAKE_COMMANDS: CliCommand[] = [];
