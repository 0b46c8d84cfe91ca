import type { RepositoryApi } from "../../github/client.js";
import { downloadArtifact, listArtifacts } from "../../github/read/runs.js";
import type { ChangedFile } from "../../model/agent/handback.js";
import { LIMITS } from "../../model/limits.js";
import type { Manifest } from "../../model/manifest.js";
import { artifactName } from "../../model/plan.js";
import type { RunFault, WorkflowRun } from "../../model/run.js";
import { redact } from "../../model/secrets.js";
import { withoutSecrets } from "../../rules/agent/handback/redact.js";
import {
  ARTIFACT_GONE,
  ARTIFACT_TOO_LARGE,
  chooseArtifact,
  type Dispatched,
  digestFault,
  runFault,
  verifyManifest,
} from "../../rules/runs/verify.js";
import { annotationsOf, passedTests } from "../../rules/status/reports.js";
import type { Settlement } from "../../store/gate/evidence.js";
import { readArchive } from "./archive.js";

export interface Collected {
  manifest: Manifest;
  settlements: Settlement[];
  /** An agent's change as it came, unlike the manifest's redacted copy. Bytes go by artifact path. */
  change: { files: readonly ChangedFile[]; contents: ReadonlyMap<string, Buffer> };
}

/** Fetches a completed run's evidence and takes it through every point of verification. */
export async function collect(
  api: RepositoryApi,
  run: WorkflowRun,
  dispatched: Dispatched,
): Promise<Collected | RunFault> {
  const { plan } = dispatched;
  const wrongRun = runFault(run, dispatched);
  if (wrongRun !== null) {
    return wrongRun;
  }
  const listed = await listArtifacts(api, run.id, artifactName(plan.run_id, run.attempt));
  const artifact = chooseArtifact(listed, plan.run_id, run.attempt);
  if ("cause" in artifact) {
    return artifact;
  }
  const download = await downloadArtifact(api, artifact.id, LIMITS.artifactZippedBytes);
  if (download.kind !== "zip") {
    return download.kind === "gone" ? ARTIFACT_GONE : ARTIFACT_TOO_LARGE;
  }
  const archive = digestFault(artifact, download.digest) ?? (await readArchive(download.bytes));
  if ("cause" in archive) {
    return archive;
  }
  const verified = verifyManifest(archive.manifest, archive.digests, run, dispatched);
  if ("cause" in verified) {
    return verified;
  }

  const settlements = verified.map(({ observation, result }): Settlement => {
    const excerpt = result.status === "PASS" ? null : archive.excerpts.get(observation.log.path);
    return {
      endpoint_id: result.endpoint_id,
      state: "reported",
      outcome: {
        artifact_url: `${run.url}/artifacts/${artifact.id}`,
        cause: null,
        fix: null,
        result,
        log_excerpt: excerpt ? redact(excerpt, plan.secrets) : null,
      },
      passed_tests: passedTests(observation),
      annotations: annotationsOf(observation),
    };
  });
  const manifest = withoutSecrets(archive.manifest, plan.secrets);
  const files = archive.manifest.predicate.handback?.change.files ?? [];
  return { manifest, settlements, change: { files, contents: archive.contents } };
}
