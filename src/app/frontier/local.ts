import { realpathSync } from "node:fs";
import type { Endpoint } from "../../model/config/endpoint.js";
import { activeEndpoints, checkKind, type ProjectEndpoint } from "../../model/config/lookup.js";
import type { Config } from "../../model/config/schema.js";
import type { Frontier } from "../../model/frontier.js";
import type { Observation } from "../../model/observation.js";
import { type EndpointFacts, NOTHING_KNOWN } from "../../rules/frontier/facts.js";
import { computeFrontier } from "../../rules/frontier/frontier.js";
import { runProof } from "../../rules/frontier/proofs.js";
import { isRunnable } from "../../rules/runs/operators.js";
import { endpointResult } from "../../rules/status/result.js";
import { missingPrerequisites, missingRunbooks } from "../../runner/artifacts/references.js";
import { manifestPaths, readManifest } from "../desk/manifests.js";

const ONLY_THE_SERVER =
  "Only the server knows the evidence of manual and github_check endpoints: ask it with --url.";

/** The frontier as a checkout's own runs show it. Each run is a check-in too. */
export async function localFrontier(root: string, config: Config, now: string): Promise<Frontier> {
  const unproven = new Set(activeEndpoints(config).filter(({ endpoint }) => isRunnable(endpoint)));
  const endpoints = new Map<string, EndpointFacts>();
  const check_ins = new Map<string, string>();
  for (const manifest_path of (await manifestPaths(root)).reverse()) {
    const manifest = unproven.size > 0 ? await readManifest(manifest_path) : null;
    if (manifest === null) {
      continue;
    }
    const commit_hash = manifest.subject[0].digest.gitCommit;
    for (const target of unproven) {
      const { endpoint, project_id } = target;
      const observation = manifest.predicate.observations.find((each) => isOf(endpoint, each));
      if (observation !== undefined) {
        const result = endpointResult(endpoint, observation);
        const source = { manifest_path, commit_hash };
        const proof = runProof(endpoint, result, source, null);
        endpoints.set(endpoint.endpoint_id, { ...NOTHING_KNOWN, proof });
        check_ins.set(project_id, check_ins.get(project_id) ?? result.finished_at);
        unproven.delete(target);
      }
    }
  }
  for (const target of activeEndpoints(config).filter(({ endpoint }) => !isRunnable(endpoint))) {
    endpoints.set(target.endpoint.endpoint_id, referenceFacts(realpathSync(root), target));
  }
  const known = { config, config_errors: [], endpoints, check_ins, now };
  const frontier = computeFrontier({
    ...known,
    place: null,
    kept: null,
    units: [],
    scheduled_runs: [],
  });
  const kinds = activeEndpoints(config).map(({ endpoint }) => checkKind(endpoint));
  const isPartial = kinds.includes("manual") || kinds.includes("github_check");
  return { ...frontier, notices: isPartial ? [ONLY_THE_SERVER] : [] };
}

/** Of an endpoint that is never run, a checkout tells only whether the paths that it names are there. */
function referenceFacts(root: string, { endpoint, prerequisites }: ProjectEndpoint): EndpointFacts {
  return {
    ...NOTHING_KNOWN,
    missing_runbooks: missingRunbooks(root, endpoint.runbook_refs),
    missing_prerequisites: missingPrerequisites(root, prerequisites),
  };
}

/** A run of another command, or for other artifacts, says nothing about the endpoint as it is now. */
function isOf(endpoint: Endpoint, observation: Observation): boolean {
  const { endpoint_id, check_method: method, artifacts_expected } = endpoint;
  if (observation.endpoint_id !== endpoint_id || observation.ending === "interrupted") {
    return false;
  }
  if (observation.ending === "not_started") {
    return true;
  }
  // A manifest keeps a command with its credentials taken out, so only its start can be compared.
  const [start = "", ...rest] = (observation.command ?? "").split("[redacted]");
  const isSameCommand =
    typeof method !== "string" || (rest.length > 0 ? method.startsWith(start) : method === start);
  return (
    isSameCommand &&
    (endpoint.min_tests === undefined || observation.printed_tests !== undefined) &&
    artifacts_expected.every(({ path }, index) => observation.artifacts[index]?.pattern === path)
  );
}
