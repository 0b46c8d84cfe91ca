import { AGENT_LABEL } from "../../model/agent/attempt.js";
import { AGENT_OPERATORS } from "../../model/agent/task.js";
import type { SecretsPolicy } from "../../model/config/gate.js";
import { NEEDS_INFO_LABEL } from "../../model/field.js";
import { PACKET_LABEL } from "../../model/packet.js";
import { type Operation, REQUEST_LIMITS } from "../../model/requests/operation.js";
import { redact } from "../../model/secrets.js";
import { GOVERNANCE_LABEL } from "../../model/weekly.js";
import { quoted } from "../operators/words.js";

export interface Asked {
  operation: Operation;
  reason: string | null;
}

/** A unit's requests: those that have not ended, and all of the last 24 hours. */
export interface Load {
  open: number;
  in_day: number;
}

/** Each label's part before any colon. The last few are what other bots take for a person's word. */
const RESERVED_LABELS: ReadonlySet<string> = new Set([
  AGENT_LABEL,
  "unit",
  "mode",
  "record",
  "proposal",
  "proofgate",
  PACKET_LABEL,
  GOVERNANCE_LABEL,
  NEEDS_INFO_LABEL,
  "approved",
  "lgtm",
  "automerge",
  "auto-merge",
  "ok-to-test",
  "safe-to-test",
]);

/** Why this may not even be put to a person; null when it may. */
export function requestProblem(asked: Asked, secrets: SecretsPolicy): string | null {
  const { operation } = asked;
  if (stringsIn(asked).some((value) => redact(value, secrets) !== value)) {
    return "It holds what looks like a credential. Leave that out, and ask again.";
  }
  const reserved = "labels" in operation ? operation.labels.find(isReserved) : undefined;
  if (reserved !== undefined) {
    return `The label ${quoted(reserved)} starts work or stands for a decision, so only a person may add it.`;
  }
  if (operation.type === "run_operator" && startsAgent(operation.operator)) {
    return `${quoted(operation.operator)} starts an agent, which only a person may do.`;
  }
  return null;
}

export function loadProblem({ open, in_day }: Load): string | null {
  const { openOnUnit, inDay } = REQUEST_LIMITS;
  if (open >= openOnUnit) {
    return `A unit may have at most ${openOnUnit} open requests. Wait for an answer first.`;
  }
  return in_day >= inDay ? `A unit takes at most ${inDay} requests in 24 hours.` : null;
}

function startsAgent(operator: string): boolean {
  return AGENT_OPERATORS.some((name) => name.toLowerCase() === operator.toLowerCase());
}

function isReserved(label: string): boolean {
  const [family = ""] = label.normalize("NFKC").toLowerCase().split(":");
  // A comma, because some tools read one label as a list.
  return family.split(",").some((name) => RESERVED_LABELS.has(name.trim().replace(/[ _]/g, "-")));
}

function stringsIn(value: unknown): string[] {
  if (typeof value === "string") {
    return [value];
  }
  return typeof value === "object" && value !== null
    ? Object.entries(value).flat().flatMap(stringsIn)
    : [];
}
