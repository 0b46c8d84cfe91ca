import type { Endpoint } from "../../../model/config/endpoint.js";
import type { GatePolicy } from "../../../model/config/gate.js";
import { adoptedCheckOf, checkKind } from "../../../model/config/lookup.js";
import type { EndpointRow, GateAction } from "../../../model/gate/decision.js";
import {
  type EvidenceFact,
  type GateFacts,
  type Policy,
  variantSchema,
} from "../../../model/gate/facts.js";
import type { Reason } from "../../../model/gate/reasons.js";
import { groupBy } from "../order.js";
import { adoptedStanding } from "./adopted.js";
import { type DefinitionChange, definitionChanges } from "./definitions.js";
import { type BranchContext, rowReasons } from "./reasons.js";
import { type Requirement, requiredEvidence } from "./required.js";
import { runStanding } from "./runs.js";
import type { EvidenceContext, Standing } from "./standing.js";

export type EvidenceInput = EvidenceContext &
  BranchContext &
  Pick<
    GateFacts,
    "diff" | "proposal" | "units" | "first_configuration" | "evidence" | "failing_on_base"
  >;

/** A required endpoint with all that is known about it. */
export interface Proof {
  endpoint: Endpoint;
  standing: Standing;
  row: EndpointRow;
}

export interface EvidenceJudgement {
  proofs: Proof[];
  definition_changes: DefinitionChange[];
  reasons: Reason[];
  actions: GateAction[];
  running: boolean;
  wake_at: string | null;
}

export function judgeEvidence(input: EvidenceInput, policy: Policy): EvidenceJudgement {
  const changes = definitionChanges(input, policy);
  const facts = groupBy(input.evidence, ({ endpoint_id }) => endpoint_id);
  const proofs = requiredEvidence(input, policy).map((requirement) => {
    const { endpoint } = requirement.target;
    const standing = standingOf(requirement, facts.get(endpoint.endpoint_id) ?? [], input);
    const row = rowOf(requirement, standing, input);
    const excused = excuseOf(row, endpoint, changes.has(endpoint.endpoint_id), policy.gate);
    return { endpoint, standing, row: { ...row, excused } };
  });
  const expiries = proofs.flatMap(({ standing }) => standing.fresh_until ?? []);
  return {
    proofs,
    definition_changes: [...changes.values()],
    reasons: proofs.flatMap(({ row, standing }) => rowReasons(row, standing.fix, input)),
    actions: dispatches(proofs),
    running: proofs.some(({ row }) => row.state === "running"),
    // Exactly at the limit is still fresh, and GitHub's clock counts whole seconds.
    wake_at: expiries.length === 0 ? null : new Date(Math.min(...expiries) + 1000).toISOString(),
  };
}

/** Whether the endpoint has passed, as far as the policy asks. */
export function isProven({ state, excused }: EndpointRow): boolean {
  return state === "passed" || excused === "allow_warn";
}

function standingOf(
  requirement: Requirement,
  facts: readonly EvidenceFact[],
  context: EvidenceContext,
): Standing {
  const adopted = adoptedCheckOf(requirement.target);
  return adopted
    ? adoptedStanding(requirement.target.endpoint, adopted, context)
    : runStanding(requirement, facts, context);
}

function rowOf(
  { variant, target }: Requirement,
  { state, why, fact, url }: Standing,
  input: EvidenceInput,
): Omit<EndpointRow, "excused"> {
  const { endpoint_id } = target.endpoint;
  return {
    endpoint_id,
    variant,
    state,
    why,
    failing_on_base:
      state === "failed" && variant === "base" && input.failing_on_base.includes(endpoint_id),
    reused_from: fact !== null && fact.commit !== input.head ? fact.commit : null,
    run_url: url,
    artifact_url: fact?.artifact_url ?? null,
    result: fact?.state === "reported" ? fact.result : null,
    log_excerpt: fact?.log_excerpt ?? null,
  };
}

function excuseOf(
  row: Omit<EndpointRow, "excused">,
  endpoint: Endpoint,
  redefined: boolean,
  gate: GatePolicy,
): EndpointRow["excused"] {
  if (row.state === "weak" && endpoint.allow_warn) {
    return "allow_warn";
  }
  // A CI job that the change renames, or a manual step that it drops, will never report.
  const neverComing =
    row.state === "missing" && ["github_check", "manual"].includes(checkKind(endpoint));
  const broken = row.state === "failed" || row.state === "weak" || neverComing;
  if (broken && redefined && row.variant === "base") {
    return "superseded";
  }
  return row.failing_on_base && gate.allow_preexisting ? "preexisting" : null;
}

function dispatches(proofs: readonly Proof[]): GateAction[] {
  return variantSchema.options.flatMap((variant): GateAction[] => {
    const ids = proofs
      .filter(({ row, standing }) => standing.dispatch && row.variant === variant)
      .map(({ row }) => row.endpoint_id);
    return ids.length === 0 ? [] : [{ type: "dispatch", variant, endpoint_ids: ids }];
  });
}
