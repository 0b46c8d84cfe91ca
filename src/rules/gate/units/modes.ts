import { hasContentGate } from "../../../model/config/artifact.js";
import type { Endpoint } from "../../../model/config/endpoint.js";
import { checkKind, isLive } from "../../../model/config/lookup.js";
import type { LinkedUnit } from "../../../model/gate/facts.js";
import type { Mode } from "../../../model/mode.js";

interface ModeEvidence {
  needs: string;
  /** Absent where no machine can see it. */
  provenBy?: (endpoint: Endpoint) => boolean;
}

/** CONTRACT's evidence is a debug packet, which has a reason of its own. */
const MODE_EVIDENCE: Record<Exclude<Mode, "CONTRACT">, ModeEvidence> = {
  PIPELINE: {
    needs: "an artifact that passed a content gate",
    provenBy: (endpoint) => endpoint.artifacts_expected.some(hasContentGate),
  },
  TOOLSMITH: {
    needs: "a smoke run that passed",
    provenBy: (endpoint) => checkKind(endpoint) !== "manual",
  },
  SERVICE: {
    needs: "a health check that passed",
    provenBy: isLive,
  },
  GOVERNANCE: { needs: "a recorded decision" },
  CONTACT: { needs: "a record of the touches sent and the follow-up" },
};

/** What the unit's mode still needs, given the endpoints that passed. A guessed mode needs nothing. */
export function missingModeEvidence(
  { unit: { mode }, attestations }: LinkedUnit,
  passed: readonly Endpoint[],
): string | null {
  if (mode.source !== "label" || mode.name === "CONTRACT" || attestations > 0) {
    return null;
  }
  const { needs, provenBy } = MODE_EVIDENCE[mode.name];
  return provenBy && passed.some(provenBy) ? null : needs;
}
