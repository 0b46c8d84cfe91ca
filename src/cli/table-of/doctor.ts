import type { CliCommand } from "./entry.js";

export const DOCTOR_COMMANDS: CliCommand[] = [];
