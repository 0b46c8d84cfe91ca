import {
  activeEndpoints,
  definitionDigest,
  type ProjectEndpoint,
} from "../../model/config/lookup.js";
import type { Config } from "../../model/config/schema.js";
import { digestOf } from "../../model/digest.js";
import type { EvidenceFact, Variant } from "../../model/gate/facts.js";
import { compileGlobs } from "../../model/glob.js";
import type { Manifest } from "../../model/manifest.js";
import { passedTests } from "../../rules/status/reports.js";
import { endpointResult } from "../../rules/status/result.js";
import { localPlan } from "../../runner/local-plan.js";
import type { Desk } from "./facts.js";
import { manifestPaths, readManifest } from "./manifests.js";

const MAX_RUNS_READ = 50;

/** What earlier local runs showed on a clean checkout of the very files that are here now. */
export async function earlierEvidence(desk: Desk): Promise<EvidenceFact[]> {
  const { own } = desk.configs;
  if (own === null) {
    return [];
  }
  const manifests = await recentManifests(desk.snapshot.root);
  return manifests.flatMap((manifest) => {
    const [{ digest }] = manifest.subject;
    if (manifest.predicate.dirty || digest.gitTree !== desk.snapshot.tree) {
      return [];
    }
    const targets = plannedEndpoints(manifest, own);
    const asPinned = targets.filter((target) => !hasOtherPins(target, desk));
    return [
      ...evidenceFrom(manifest, asPinned, "base", digest.gitCommit),
      ...evidenceFrom(manifest, targets, "proposed", digest.gitCommit),
    ];
  });
}

/** Whether the work tree's version of the endpoint's pinned files is not the base's. */
export function hasOtherPins({ endpoint }: ProjectEndpoint, desk: Desk): boolean {
  return desk.unlikeBase.some(compileGlobs(endpoint.pin));
}

export function evidenceFrom(
  { predicate }: Manifest,
  targets: readonly ProjectEndpoint[],
  variant: Variant,
  commit: string,
): EvidenceFact[] {
  return targets.flatMap((target) =>
    predicate.observations
      .filter(({ endpoint_id }) => endpoint_id === target.endpoint.endpoint_id)
      .map((observation) => ({
        endpoint_id: observation.endpoint_id,
        variant,
        definition_digest: definitionDigest(target),
        run_id: predicate.run_id,
        sequence: Date.parse(predicate.finished_at),
        commit,
        run_url: null,
        artifact_url: null,
        state: "reported",
        cause: null,
        fix: null,
        result: endpointResult(target.endpoint, observation),
        log_excerpt: null,
        passed_tests: passedTests(observation),
      })),
  );
}

/** A manifest holds only its plan's digest. Building the plan again proves what the run was of. */
function plannedEndpoints({ subject, predicate }: Manifest, config: Config): ProjectEndpoint[] {
  const ids = new Set(predicate.observations.map(({ endpoint_id }) => endpoint_id));
  const targets = activeEndpoints(config).filter(({ endpoint }) => ids.has(endpoint.endpoint_id));
  const plan = localPlan(config, targets, subject[0].digest.gitCommit);
  return digestOf({ ...plan, run_id: predicate.run_id }) === predicate.plan_digest ? targets : [];
}

async function recentManifests(root: string): Promise<Manifest[]> {
  const paths = (await manifestPaths(root)).slice(-MAX_RUNS_READ);
  const manifests = await Promise.all(paths.map(readManifest));
  return manifests.filter((manifest) => manifest !== null);
}
