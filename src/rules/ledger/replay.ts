import { z } from "zod";
import { digestOf } from "../../model/digest.js";
import { VERIFIER_VERSION } from "../../model/gate/decision.js";
import type { Grounds, LedgerEntry } from "../../model/ledger.js";
import type { Finding } from "../../model/ledger-export.js";
import { messageOf } from "../../model/user-error.js";
import type { SoundEntry } from "./audit.js";
import { DECIDERS, type Outcome } from "./deciders.js";

const BY_KIND = new Map<string, (grounds: Grounds) => Outcome>(Object.entries(DECIDERS));

/** Commands, dispatches and manifests are records: there is nothing in them to decide. */
export function isDecision({ kind }: LedgerEntry): boolean {
  return kind.endsWith("decision");
}

/** Decides again from the entry's own grounds. Null when that gives what was recorded. */
export function replayEntry({ entry, grounds }: SoundEntry): Finding | null {
  const difference = isDecision(entry) ? differenceOf(entry, grounds) : null;
  if (difference === null) {
    return null;
  }
  if (entry.verifier_version === VERIFIER_VERSION) {
    const message = `${difference} This same verifier is named as its maker, so the record is false or the verifier is at fault.`;
    return { problem: "decision_differs", message };
  }
  const message = `${difference} Verifier ${entry.verifier_version} decided it, and this is verifier ${VERIFIER_VERSION}: replay it with its own release to rule out tampering.`;
  return { problem: "verifier_changed", message };
}

function differenceOf(entry: LedgerEntry, grounds: Grounds): string | null {
  const decide = BY_KIND.get(entry.kind);
  if (decide === undefined) {
    return `No rule decides a ${entry.kind}.`;
  }
  try {
    return compare(entry, decide(grounds));
  } catch (error) {
    const cause =
      error instanceof z.ZodError ? `${error.issues[0]?.path.join(".")} is not valid` : error;
    return `Its grounds can't be decided: ${messageOf(cause)}.`;
  }
}

function compare(entry: LedgerEntry, now: Outcome): string | null {
  const parts = [
    ["verdict", [entry.verdict], [now.verdict]],
    ["reasons", entry.reason_codes, now.reason_codes ?? []],
    ["missing fields", entry.missing_fields, now.missing_fields],
  ] as const;
  for (const [part, recorded, replayed] of parts) {
    const [was, is] = [recorded.join(", ") || "none", replayed.join(", ") || "none"];
    if (was !== is) {
      return `It records the ${part} ${was}, but its grounds give ${is}.`;
    }
  }
  return digestOf(now.actions) === entry.actions_digest
    ? null
    : "It records other actions than its grounds give.";
}
