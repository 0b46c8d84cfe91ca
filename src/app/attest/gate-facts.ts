import { attestedResult } from "../../model/attestation.js";
import { checkKind, definitionDigest } from "../../model/config/lookup.js";
import { type EvidenceFact, evidenceFactSchema } from "../../model/gate/facts.js";
import type { Requirement } from "../../rules/gate/evidence/required.js";
import { attestationsOn } from "../../store/attestations/attestations.js";
import { type Scope, threadIn } from "../scope.js";

/** What `/evidence` on a pull request says of the `manual` endpoints that gate it. */
export async function attestedFacts(
  scope: Scope,
  number: number,
  requirements: readonly Requirement[],
): Promise<EvidenceFact[]> {
  const manual = requirements.filter(({ target }) => checkKind(target.endpoint) === "manual");
  const attested = manual.length > 0 ? await attestationsOn(scope.db, threadIn(scope, number)) : [];
  return manual.flatMap(({ variant, target }) =>
    attested
      .filter(
        ({ endpoint_id, head }) => head !== null && endpoint_id === target.endpoint.endpoint_id,
      )
      .map((attestation) =>
        evidenceFactSchema.parse({
          endpoint_id: attestation.endpoint_id,
          variant,
          definition_digest: definitionDigest(target),
          run_id: `attestation-${attestation.id}`,
          sequence: attestation.id,
          commit: attestation.head,
          run_url: attestation.link.source_ref,
          artifact_url: null,
          state: "reported",
          cause: null,
          fix: null,
          result: attestedResult(attestation),
          log_excerpt: null,
          passed_tests: [],
        }),
      ),
  );
}
