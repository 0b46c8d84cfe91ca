import { evidenceGapsReply, machineCheckedReply, unknownIdReply } from "../../markdown/attest.js";
import { parseFields } from "../../markdown/fields.js";
import { type Attestation, evidenceLink, evidenceLinkSchema } from "../../model/attestation.js";
import type { SecretsPolicy } from "../../model/config/gate.js";
import { checkKind, type ProjectEndpoint } from "../../model/config/lookup.js";
import { redact } from "../../model/secrets.js";
import { subjectIn } from "../../model/subject.js";
import type { Unit } from "../../model/unit.js";
import { namedEndpoint, namedId } from "../../rules/attest/endpoint.js";
import { EVIDENCE_CONTRACT } from "../../rules/fields/contracts.js";
import { keepAttestation } from "../../store/attestations/attestations.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Call, Outcome } from "../commands/handler.js";
import { subjectsLinkedTo } from "../links.js";
import { closeChecklists } from "../operators/checklist.js";
import { type Scope, threadIn } from "../scope.js";

/** Where a person attests something. */
export interface Attesting {
  number: number;
  unit: Unit | null;
  endpoints: readonly ProjectEndpoint[];
  secrets: SecretsPolicy;
  /** The default branch's tip, or a pull request's head. */
  commit: string | null;
  on_pull: boolean;
}

/** `/evidence` proves a `manual` endpoint or a unit, and never what a machine checks. */
export function evidenceCommand(scope: Scope, place: Attesting, { command, post }: Call): Outcome {
  const target = namedEndpoint(command.argument, place.endpoints);
  if (target === undefined && command.argument !== "") {
    const manual = place.endpoints.filter(({ endpoint }) => checkKind(endpoint) === "manual");
    const ids = manual.map(({ endpoint }) => endpoint.endpoint_id);
    return { refusal: unknownIdReply("manual endpoint", namedId(command.argument), ids) };
  }
  if (target !== undefined && checkKind(target.endpoint) !== "manual") {
    return { refusal: machineCheckedReply(target.endpoint.endpoint_id) };
  }
  const { values, gaps } = parseFields(redact(command.body, place.secrets), EVIDENCE_CONTRACT);
  if (gaps.length > 0) {
    return { refusal: evidenceGapsReply(gaps) };
  }

  const { evidence_type = "operational", ...structured_fields } = values;
  const link = evidenceLink({
    evidence_type: evidenceLinkSchema.shape.evidence_type.parse(evidence_type),
    commit_hash: place.commit,
    source_ref: post.url,
    structured_fields,
    context_type: place.unit?.type ?? "project",
    created_at: post.created_at,
  });
  const endpoint_id = target?.endpoint.endpoint_id ?? null;
  const attestation: Attestation = { endpoint_id, login: post.author.login, link };
  const head = place.on_pull && target?.endpoint.on_pull_request ? place.commit : null;
  return {
    async effect(tx) {
      await keepAttestation(tx, threadIn(scope, place.number), head, attestation);
      await closeChecklists(scope, tx, place.number, attestation);
      await enqueue(tx, [
        subjectIn(scope.repository, "frontier", ""),
        ...(await subjectsLinkedTo(tx, scope.repository, [place.number])),
      ]);
    },
  };
}
