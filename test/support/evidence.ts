import { endpointSchema } from "../../src/model/config/endpoint.js";
import { projectEndpointSchema } from "../../src/model/config/lookup.js";
import { WORKFLOW_PATH } from "../../src/model/config/paths.js";
import { digestOf, sha256 } from "../../src/model/digest.js";
import { manifestSchema, PREDICATE_TYPE, STATEMENT_TYPE } from "../../src/model/manifest.js";
import { planSchema, runName } from "../../src/model/plan.js";

const COMMIT = "c".repeat(40);
const TIME = "2026-01-01T00:00:00.000Z";

export const LOG = { path: "logs/build.log", text: "built\n" };

/** A run in which every point of verification holds, made afresh so that a test can spoil one. */
export function soundRun() {
  const endpoint = endpointSchema.parse({ endpoint_id: "build", check_method: "make" });
  const plan = planSchema.parse({
    version: 1,
    run_id: "run-1",
    operator: "smoke",
    project_id: "app",
    mode: null,
    commit: COMMIT,
    pin_commit: null,
    keyed: false,
    secrets: {},
    endpoints: [
      projectEndpointSchema.parse({ project_id: "app", vac_id: "main", setup: null, endpoint }),
    ],
  });
  const dispatched = {
    plan,
    plan_digest: digestOf(plan),
    repository_id: 1,
    branch: "main",
    workflow_run_id: 70,
  };
  const run = {
    id: 70,
    attempt: 1,
    name: runName(plan.run_id),
    event: "workflow_dispatch",
    path: WORKFLOW_PATH,
    branch: "main",
    repository_id: 1,
    actor: { id: 9, login: "proofgate[bot]", is_bot: true },
    conclusion: "success",
    url: "https://github.example.com/acme/wiki/actions/runs/70",
    updated_at: "2026-01-01T00:05:00.000Z",
  };
  const observation = {
    endpoint_id: "build",
    command: "make",
    ending: "finished",
    exit_code: 0,
    signal: null,
    http: null,
    problem: null,
    started_at: TIME,
    finished_at: TIME,
    duration_ms: 1,
    log: { path: LOG.path, bytes: LOG.text.length, sha256: sha256(LOG.text), truncated: false },
    inputs: null,
    artifacts: [],
    missing_runbooks: [],
    missing_prerequisites: [],
  };
  const manifest = manifestSchema.parse({
    _type: STATEMENT_TYPE,
    subject: [{ name: "acme/wiki", digest: { gitCommit: COMMIT, gitTree: "d".repeat(40) } }],
    predicateType: PREDICATE_TYPE,
    predicate: {
      version: 1,
      run_id: plan.run_id,
      attempt: 1,
      plan_digest: dispatched.plan_digest,
      dirty: false,
      started_at: TIME,
      finished_at: TIME,
      tools: {},
      observations: [observation],
    },
  });
  return { dispatched, run, manifest };
}
