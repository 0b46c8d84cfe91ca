import { storedFiles } from "../../model/agent/handback.js";
import { WORKFLOW_PATH } from "../../model/config/paths.js";
import { LIMITS, megabytes } from "../../model/limits.js";
import type { Manifest } from "../../model/manifest.js";
import type { Observation } from "../../model/observation.js";
import { artifactName, type Plan, runName, workflowPathOf } from "../../model/plan.js";
import type { EndpointResult } from "../../model/result.js";
import type { RunArtifact, RunFault, WorkflowRun } from "../../model/run.js";
import { endpointResult } from "../status/result.js";

/** What the App stored before it dispatched. Evidence is held against this, never against itself. */
export interface Dispatched {
  plan: Plan;
  plan_digest: string;
  repository_id: number;
  branch: string;
  workflow_run_id: number | null;
}

export function invalid(cause: string, fix: string | null = null): RunFault {
  return { state: "invalid", cause, fix };
}

export function missing(cause: string, fix: string | null = null): RunFault {
  return { state: "missing", cause, fix };
}

/** Anyone who can dispatch can copy a run's name, so the App must be its actor too. */
export function findByName(
  runs: readonly WorkflowRun[],
  runId: string,
  botLogin: string,
): WorkflowRun | null {
  const named = runs.filter((run) => run.name === runName(runId));
  return named.find(({ actor }) => actor?.is_bot && actor.login === botLogin) ?? null;
}

const NO_EVIDENCE: Record<string, RunFault> = {
  cancelled: missing("The run was cancelled."),
  timed_out: missing("GitHub ended the run for taking too long."),
  startup_failure: missing(
    "GitHub could not start the workflow.",
    `Mend ${WORKFLOW_PATH} on the default branch (the run's page shows the error), then comment /run.`,
  ),
  skipped: missing(
    "The workflow skipped every job.",
    "For a check that needs keys, set the repository variable PROOFGATE_ACTOR to the App's login, then comment /run.",
  ),
};

/** Whether a completed workflow run is the one dispatched, and ended in a way that leaves evidence. */
export function runFault(run: WorkflowRun, dispatched: Dispatched): RunFault | null {
  const path = workflowPathOf(dispatched.plan);
  const points: [name: string, found: unknown, expected: unknown][] = [
    ["id", run.id, dispatched.workflow_run_id],
    ["event", run.event, "workflow_dispatch"],
    ["workflow path", withoutRef(run.path, path), path],
    ["branch", run.branch, dispatched.branch],
    ["repository", run.repository_id, dispatched.repository_id],
  ];
  for (const [name, found, expected] of points) {
    if (found !== expected) {
      return invalid(
        `The workflow run is not the one dispatched: its ${name} is ${found}, not ${expected}.`,
      );
    }
  }
  if (run.conclusion === "success" || run.conclusion === "failure") {
    return null;
  }
  return NO_EVIDENCE[run.conclusion ?? ""] ?? missing(`The run ended as ${run.conclusion}.`);
}

/** GitHub may give the path with `@ref` after it. */
function withoutRef(found: string, expected: string): string {
  return found.startsWith(`${expected}@`) ? expected : found;
}

export const ARTIFACT_GONE = missing("The run's artifact has expired or was deleted.");

export const ARTIFACT_TOO_LARGE = invalid(
  `The artifact is over the limit of ${megabytes(LIMITS.artifactZippedBytes)} zipped.`,
  "Make the checks print less, then comment /run.",
);

export function chooseArtifact(
  artifacts: readonly RunArtifact[],
  runId: string,
  attempt: number,
): RunArtifact | RunFault {
  const name = artifactName(runId, attempt);
  const [artifact, ...twins] = artifacts.filter((each) => each.name === name);
  if (artifact === undefined) {
    return missing("The run left no evidence artifact: a step before the checks probably failed.");
  }
  if (twins.length > 0) {
    return invalid(`${twins.length + 1} artifacts are named ${name}, and exactly one must be.`);
  }
  if (artifact.expired) {
    return ARTIFACT_GONE;
  }
  return artifact.bytes > LIMITS.artifactZippedBytes ? ARTIFACT_TOO_LARGE : artifact;
}

export function digestFault(artifact: RunArtifact, downloadedDigest: string): RunFault | null {
  return artifact.digest === null || artifact.digest === downloadedDigest
    ? null
    : invalid("The artifact's bytes don't match the digest that GitHub recorded for it.");
}

const OLD_ACTION =
  "If the Action is older than the App, run `proofgate init` to bring it up to date. Then comment /run.";

export interface Verified {
  observation: Observation;
  result: EndpointResult;
}

/** Computes each status from the observations. `logDigests` has the SHA-256 of each file in the zip. */
export function verifyManifest(
  manifest: Manifest,
  logDigests: ReadonlyMap<string, string>,
  run: WorkflowRun,
  dispatched: Dispatched,
): Verified[] | RunFault {
  const { plan } = dispatched;
  const { predicate, subject } = manifest;
  const points: [name: string, found: unknown, expected: unknown][] = [
    ["run id", predicate.run_id, plan.run_id],
    ["attempt", predicate.attempt, run.attempt],
    ["commit", subject[0].digest.gitCommit, plan.commit],
    ["plan digest", predicate.plan_digest, dispatched.plan_digest],
  ];
  const wrong = points.find(([, found, expected]) => found !== expected);
  if (wrong) {
    const fix = wrong[0] === "plan digest" ? OLD_ACTION : null;
    return invalid(`The manifest's ${wrong[0]} is not the one that was dispatched.`, fix);
  }
  const handedBack = predicate.handback ? storedFiles(predicate.handback) : [];
  if (handedBack.some(({ path, sha256 }) => logDigests.get(path) !== sha256)) {
    return invalid("A file that the agent handed back does not match its digest in the manifest.");
  }

  const verified: Verified[] = [];
  for (const { endpoint } of plan.endpoints) {
    const id = endpoint.endpoint_id;
    const [observation, ...twins] = predicate.observations.filter((o) => o.endpoint_id === id);
    if (observation === undefined || twins.length > 0) {
      return invalid(`The manifest does not report the planned endpoint ${id} exactly once.`);
    }
    if (logDigests.get(observation.log.path) !== observation.log.sha256) {
      return invalid(`The log of ${id} does not match its digest in the manifest.`);
    }
    // Freshness goes by GitHub's clock: the runner's is the tested code's to set.
    const result = { ...endpointResult(endpoint, observation), finished_at: run.updated_at };
    verified.push({ observation, result });
  }
  return contradiction(verified, run) ?? verified;
}

function contradiction(verified: readonly Verified[], run: WorkflowRun): RunFault | null {
  const anyFailed = verified.some(({ result }) => result.status === "FAIL");
  if (run.conclusion === "failure" && !anyFailed) {
    return invalid(
      "The workflow's conclusion is failure, but its manifest shows no failed check.",
      "Open the run and mend the step that failed, then comment /run.",
    );
  }
  if (run.conclusion === "success" && anyFailed) {
    return invalid(
      "The workflow's conclusion is success, but its manifest shows a failed check.",
      `Remove continue-on-error from ${WORKFLOW_PATH}, mend the check, then comment /run.`,
    );
  }
  return null;
}
