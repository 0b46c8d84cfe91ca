import { checkKind, type ProjectEndpoint } from "../../model/config/lookup.js";
import type { Evidence } from "../../model/evidence.js";
import { runbookFiles } from "../../rules/attest/endpoint.js";
import { turnToFailure } from "../../rules/frontier/blame.js";
import type { EndpointFacts, Proof } from "../../rules/frontier/facts.js";
import { adoptedProof, attestedProof, runProof } from "../../rules/frontier/proofs.js";
import { isRunnable } from "../../rules/runs/operators.js";
import { prerequisitesWithoutRun } from "../../rules/status/references.js";
import { latestAttestations } from "../../store/attestations/attestations.js";
import { openDrifts } from "../../store/attestations/drift.js";
import { findBranch } from "../../store/frontier/branch.js";
import { findAdvance } from "../../store/frontier/landings.js";
import { openPackets } from "../../store/frontier/packets.js";
import { adoptedReadings, latestAdopted, runReadings } from "../../store/frontier/readings.js";
import { latestEvidence } from "../../store/gate/evidence.js";
import type { Db } from "../../store/tables.js";
import { DEFAULT_BRANCH } from "../runs/plan.js";

/** All that the store knows of these endpoints on the default branch, by endpoint. */
export async function endpointFacts(
  db: Db,
  repositoryId: number,
  targets: readonly ProjectEndpoint[],
): Promise<Map<string, EndpointFacts>> {
  const reported = await newestRuns(db, repositoryId, targets, true);
  const tried = await newestRuns(db, repositoryId, targets, false);
  const adopted = await latestAdopted(db, repositoryId);
  const attested = byEndpoint(await latestAttestations(db, repositoryId));
  const drifts = byEndpoint(await openDrifts(db, repositoryId));
  const packets = byEndpoint(await openPackets(db, repositoryId));

  const runbooks = (await findBranch(db, repositoryId))?.runbooks ?? [];
  const presence = new Map(runbooks.map(({ path, present }) => [path, present]));

  function missingRunbooks({ endpoint }: ProjectEndpoint): string[] | null {
    const paths = runbookFiles(endpoint);
    const isKnown = paths.every((path) => typeof presence.get(path) === "boolean");
    return isKnown ? paths.filter((path) => !presence.get(path)) : null;
  }

  function proofOf({ endpoint }: ProjectEndpoint): Proof | null {
    const id = endpoint.endpoint_id;
    if (checkKind(endpoint) === "manual") {
      const attestation = attested.get(id);
      return attestation ? attestedProof(attestation) : null;
    }
    if (checkKind(endpoint) === "github_check") {
      const result = adopted.get(id);
      return result ? adoptedProof(endpoint, result) : null;
    }
    const run = reported.get(id);
    if (!run?.result) {
      return null;
    }
    const source = {
      source_ref: run.run_url,
      log_path: run.run_url,
      manifest_path: run.artifact_url,
      commit_hash: run.commit,
    };
    return runProof(endpoint, run.result, source, run.definition_digest);
  }

  const facts = new Map<string, EndpointFacts>();
  for (const target of targets) {
    const id = target.endpoint.endpoint_id;
    const proof = proofOf(target);
    facts.set(id, {
      proof,
      drifted: drifts.has(id),
      missing_runbooks: missingRunbooks(target),
      missing_prerequisites: prerequisitesWithoutRun(target).filter(
        (path) => presence.get(path) === false,
      ),
      running: tried.get(id)?.state === "running",
      lost_run: lossOf(tried.get(id)),
      broken_by: proof?.result.status === "FAIL" ? await blame(db, repositoryId, target) : null,
      packet: drifts.get(id)?.packet_number ?? packets.get(id)?.number ?? null,
    });
  }
  return facts;
}

/** The newest run of each runnable endpoint: of those that gave a result, or of all. */
export async function newestRuns(
  db: Db,
  repositoryId: number,
  targets: readonly ProjectEndpoint[],
  reported: boolean,
): Promise<Map<string | null, Evidence>> {
  const endpoint_ids = targets
    .filter(({ endpoint }) => isRunnable(endpoint))
    .map(({ endpoint }) => endpoint.endpoint_id);
  const filter = { subject: DEFAULT_BRANCH, endpoint_ids, reported };
  return byEndpoint(await latestEvidence(db, repositoryId, filter));
}

function byEndpoint<Row extends { endpoint_id: string | null }>(
  rows: readonly Row[],
): Map<string | null, Row> {
  return new Map(rows.map((row) => [row.endpoint_id, row]));
}

function lossOf(run: Evidence | undefined): string | null {
  if (run?.state !== "missing" && run?.state !== "invalid") {
    return null;
  }
  return [run.cause ?? "Its last run left no evidence.", run.fix].filter(Boolean).join(" ");
}

/**
 * A commit is to blame only when it is why the check ran, or comes straight after the last pass. A
 * failure that the clock found may have any cause.
 */
async function blame(
  db: Db,
  repository_id: number,
  { endpoint }: ProjectEndpoint,
): Promise<EndpointFacts["broken_by"]> {
  const of = { repository_id, endpoint_id: endpoint.endpoint_id };
  const isRun = isRunnable(endpoint);
  const turn = turnToFailure(
    isRun ? await runReadings(db, of, DEFAULT_BRANCH) : await adoptedReadings(db, of),
  );
  const advance = turn && (await findAdvance(db, repository_id, turn.commit));
  if (!turn || !advance) {
    return null;
  }
  const isCause = isRun
    ? advance.endpoint_ids.includes(endpoint.endpoint_id)
    : advance.previous === turn.passed_on;
  const [only, ...others] = advance.landings;
  const pull = others.length === 0 ? (only?.pull ?? null) : null;
  return isCause ? { commit: turn.commit, pull } : null;
}
