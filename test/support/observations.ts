import { endpointSchema } from "../../src/model/config/endpoint.js";
import type { ArtifactObservation, Observation } from "../../src/model/observation.js";

const DIGEST = "a".repeat(64);
const FINISHED = "2026-01-01T00:00:00.000Z";

export function endpointOf(fields: object) {
  return endpointSchema.parse({ endpoint_id: "check", check_method: "make", ...fields });
}

export function observed(fields: Partial<Observation> = {}): Observation {
  return {
    endpoint_id: "check",
    command: "make",
    ending: "finished",
    exit_code: 0,
    signal: null,
    http: null,
    problem: null,
    started_at: FINISHED,
    finished_at: FINISHED,
    duration_ms: 1,
    log: { path: "logs/check.log", bytes: 0, sha256: DIGEST, truncated: false },
    inputs: null,
    artifacts: [],
    missing_runbooks: [],
    missing_prerequisites: [],
    ...fields,
  };
}

export function artifact(
  content: Partial<ArtifactObservation["content"]> = {},
): ArtifactObservation {
  const tally = { files: 1, bytes: 9, blank: 0 };
  const unmeasured = { texts_found: null, table: null, schema_violations: null, tests: null };
  return {
    pattern: "out",
    entries: [{ path: "out", bytes: 9, sha256: DIGEST, files: null, rows: null }],
    matched: tally,
    written: tally,
    content: { unreadable: [], ...unmeasured, findings: null, coverage: null, ...content },
  };
}
