import type { CliCommand } from "./entry.js";

export const AGENT_COMMANDS: CliCommand[] = [];
