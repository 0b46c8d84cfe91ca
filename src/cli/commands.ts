import { AGENT_COMMANDS } from "./table-of/agents.js";
import { BRAKE_COMMANDS } from "./table-of/brakes.js";
import { CHECKOUT_COMMANDS } from "./table-of/checkout.js";
import { DOCTOR_COMMANDS } from "./table-of/doctor.js";
import type { CliCommand } from "./table-of/entry.js";
import { GUARD_COMMANDS } from "./table-of/guard.js";
import { LEDGER_COMMANDS } from "./table-of/ledger.js";
import { NOTE_COMMANDS } from "./table-of/notes.js";
import { PROPOSAL_COMMANDS } from "./table-of/proposals.js";
import { RECORD_COMMANDS } from "./table-of/records.js";
import { REQUEST_COMMANDS } from "./table-of/requests.js";
import { SANDBOX_COMMANDS } from "./table-of/sandbox.js";
import { SERVER_COMMANDS } from "./table-of/server.js";

export const CLI_GROUPS: Record<string, string> = {
  guard: "Stop a coding agent at the moment it steps outside the policy",
  ledger: "Export, verify and replay past decisions, or try a configuration on them",
  notes: "Search, export and retire what people have accepted as the project's memory",
  token: "Make, list and revoke API tokens, on the server's store",
};

/** By their headings in `--help`. */
export const CLI_SECTIONS: Record<string, CliCommand[]> = {
  "In a checkout": [...CHECKOUT_COMMANDS, ...DOCTOR_COMMANDS],
  "Trying it, with no account": SANDBOX_COMMANDS,
  "The server": [...SERVER_COMMANDS, ...LEDGER_COMMANDS],
  "Coding agents": [...GUARD_COMMANDS, ...AGENT_COMMANDS, ...BRAKE_COMMANDS, ...REQUEST_COMMANDS],
  "Learning from the evidence": [...PROPOSAL_COMMANDS, ...NOTE_COMMANDS, ...RECORD_COMMANDS],
};

export const CLI_COMMANDS: CliCommand[] = Object.values(CLI_SECTIONS).flat();
