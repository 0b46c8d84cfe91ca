import { activeEndpoints, definitionDigest } from "../../model/config/lookup.js";
import type { Evidence, KeyedEndpoint } from "../../model/evidence.js";
import type { EvidenceFact, OtherCheck, Variant } from "../../model/gate/facts.js";
import type { Annotation } from "../../model/result.js";
import type { Requirement } from "../../rules/gate/evidence/required.js";
import { evidenceByKey, evidenceDetails, latestEvidence } from "../../store/gate/evidence.js";
import { configAtMergeBase } from "../change/proposal.js";
import { pinnedFilesAt, withKeys } from "../runs/keys.js";
import { DEFAULT_BRANCH } from "../runs/plan.js";
import type { Scope } from "../scope.js";
import type { Candidate } from "./candidate.js";

export interface KeyedRequirement extends KeyedEndpoint {
  variant: Variant;
}

/** The version in force sees the base's pinned files; a proposed one sees the change's own. */
export async function keyRequirements(
  scope: Scope,
  { head, checks, target }: Candidate,
  requirements: readonly Requirement[],
): Promise<KeyedRequirement[]> {
  const keyed: KeyedRequirement[] = [];
  for (const variant of ["base", "proposed"] as const) {
    const targets = requirements.filter((each) => each.variant === variant).map((r) => r.target);
    const endpoints = await withKeys(scope, targets, {
      tree: checks.tree,
      pinned_at: variant === "base" ? target.commit : head,
      workflow_blob: target.default_branch.workflow_blob,
    });
    keyed.push(...endpoints.map((endpoint) => ({ ...endpoint, variant })));
  }
  return keyed;
}

/** `namedTests` are those that a unit asks for: no other test's name needs to be kept as a fact. */
export async function evidenceFacts(
  scope: Scope,
  requirements: readonly KeyedRequirement[],
  namedTests: readonly string[],
): Promise<EvidenceFact[]> {
  const keys = requirements.map(({ key }) => key);
  const facts: EvidenceFact[] = [];
  for (const evidence of await evidenceByKey(scope.db, scope.repository.id, keys)) {
    const { key, attempt: _attempt, reused_from, ...fact } = evidence;
    const passed_tests = await passedOf(scope, evidence, namedTests);
    for (const { variant } of requirements.filter((each) => each.key === key)) {
      facts.push({ ...fact, commit: reused_from ?? fact.commit, variant, passed_tests });
    }
  }
  return facts;
}

async function passedOf(
  scope: Scope,
  evidence: Evidence,
  namedTests: readonly string[],
): Promise<string[]> {
  if (namedTests.length === 0 || !evidence.result?.tests) {
    return [];
  }
  const { passed_tests } = await evidenceDetails(scope.db, evidence.sequence);
  return namedTests.filter((name) => passed_tests.includes(name));
}

export async function annotationsFor(
  scope: Scope,
  head: string,
  facts: readonly EvidenceFact[],
): Promise<Annotation[]> {
  const sequences = facts
    .filter(({ commit, result }) => commit === head && (result?.tests?.failed || result?.findings))
    .map(({ sequence }) => sequence);
  const annotations: Annotation[] = [];
  for (const sequence of new Set(sequences)) {
    annotations.push(...(await evidenceDetails(scope.db, sequence)).annotations);
  }
  return annotations;
}

/** What can't be seen counts as pending, so that nothing is merged past it. */
export function otherChecks({ checks }: Candidate): OtherCheck[] {
  const unseen = { name: "more checks than can be read", app: null, state: "pending" };
  return checks.complete
    ? checks.others
    : [...checks.others, { ...unseen, url: null, completed_at: null }];
}

function failingIds(head: string, facts: readonly EvidenceFact[]): string[] {
  const failing = facts.filter(
    ({ commit, variant, result }) =>
      commit === head && variant === "base" && result?.status === "FAIL",
  );
  return [...new Set(failing.map(({ endpoint_id }) => endpoint_id))];
}

/** Of the endpoints that fail here, those that fail on the default branch too. */
export async function failingOnBase(
  scope: Scope,
  { head, target }: Candidate,
  facts: readonly EvidenceFact[],
): Promise<string[]> {
  const endpoint_ids = failingIds(head, facts);
  if (endpoint_ids.length === 0 || target.name !== target.default_branch.name) {
    return [];
  }
  const filter = { subject: DEFAULT_BRANCH, endpoint_ids, reported: true };
  const latest = await latestEvidence(scope.db, scope.repository.id, filter);
  return latest.filter(({ result }) => result?.status === "FAIL").map((each) => each.endpoint_id);
}

/** Of the endpoints that fail here, those whose definition or pinned files are newer than the branch. */
export async function outdatedEndpoints(
  scope: Scope,
  { head, target, diff }: Candidate,
  facts: readonly EvidenceFact[],
): Promise<string[]> {
  const failing = failingIds(head, facts);
  if (failing.length === 0 || diff.merge_base === null || diff.behind_by === 0) {
    return [];
  }
  const oldConfig = await configAtMergeBase(scope, target, diff);
  const oldDigests = new Set(oldConfig ? activeEndpoints(oldConfig).map(definitionDigest) : []);
  const outdated: string[] = [];
  for (const present of target.policy.endpoints) {
    const { endpoint_id, pin } = present.endpoint;
    if (!failing.includes(endpoint_id)) {
      continue;
    }
    const pinnedThen = await pinnedFilesAt(scope, diff.merge_base, pin);
    const pinnedNow = await pinnedFilesAt(scope, target.commit, pin);
    if (!oldDigests.has(definitionDigest(present)) || pinnedThen !== pinnedNow) {
      outdated.push(endpoint_id);
    }
  }
  return outdated;
}
