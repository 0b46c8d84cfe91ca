import { z } from "zod";
import { outcomeSchema } from "../../model/evidence.js";
import { manifestSchema } from "../../model/manifest.js";
import { opRunSchema } from "../../model/op-run.js";
import { statusSchema, worstStatus } from "../../model/status.js";
import { findManifest, findRun, type StoredRun } from "../../store/gate/runs.js";
import { findOpRun } from "../../store/operators/op-runs.js";
import type { Db } from "../../store/tables.js";
import { storableText } from "../../store/values.js";
import { listRuns, type RunFilter, type RunOutcome, runOutcomes } from "../../store/views/runs.js";
import type { Named } from "./frontier.js";

export const runSummarySchema = z.object({
  run_id: z.string(),
  /** Grows with each run. Pages are cut by it. */
  sequence: z.number(),
  /** Such as `pull:12`. `repository` is the default branch. */
  subject: z.string(),
  operator: z.string(),
  /** The unit that a coding agent works on. Null for any other run, and absent from an older server. */
  agent_unit: z.number().nullable().default(null),
  project_id: z.string().nullable(),
  commit: z.string(),
  requested_by: z.string().nullable(),
  /** `lost`: it ended with no evidence that could be verified. `superseded`: a newer run took its place. */
  state: z.enum(["queued", "running", "finished", "lost", "superseded"]),
  /** The worst of its results. */
  status: statusSchema.nullable(),
  endpoint_ids: z.array(z.string()),
  attempt: z.number(),
  created_at: z.string(),
  /** Of its checks together. */
  duration_ms: z.number().nullable(),
  /** The workflow run. */
  url: z.string().nullable(),
});
export type RunSummary = z.infer<typeof runSummarySchema>;

export const runViewSchema = runSummarySchema.extend({
  sent_at: z.string().nullable(),
  outcomes: z.array(
    outcomeSchema.extend({
      endpoint_id: z.string(),
      state: z.enum(["running", "reported", "missing", "invalid", "superseded"]),
    }),
  ),
  manifest: manifestSchema.nullable(),
  op_run: opRunSchema.nullable(),
});
export type RunView = z.infer<typeof runViewSchema>;

/** Newest first. */
export async function runsView(db: Db, { id }: Named, filter: RunFilter): Promise<RunSummary[]> {
  const runs = await listRuns(db, id, filter);
  const outcomes = await runOutcomes(db, runs);
  return runs.map((run) =>
    summaryOf(
      run,
      outcomes.filter(({ run_id }) => run_id === run.run_id),
    ),
  );
}

export async function runView(db: Db, { id }: Named, runId: string): Promise<RunView | null> {
  const run = await findRun(db, id, storableText(runId));
  if (run === null) {
    return null;
  }
  const { op_run_id, sent_at } = run;
  const outcomes = await runOutcomes(db, [run]);
  const opRun = op_run_id === null ? null : await findOpRun(db, id, { op_run_id });
  return {
    ...summaryOf(run, outcomes),
    sent_at,
    outcomes: outcomes.map(({ run_id: _, ...outcome }) => outcome),
    manifest: await findManifest(db, run),
    op_run: opRun?.run ?? null,
  };
}

function summaryOf(run: StoredRun, outcomes: readonly RunOutcome[]): RunSummary {
  const { run_id, sequence, subject, commit, requested_by, attempt, created_at, url, plan } = run;
  const results = outcomes.flatMap(({ result }) => result ?? []);
  const hasResults = results.length > 0;
  return {
    run_id,
    sequence,
    subject,
    operator: plan.operator,
    agent_unit: plan.procedure?.kind === "agent" ? plan.procedure.unit : null,
    project_id: plan.project_id,
    commit,
    requested_by,
    state: stateOf(run, outcomes),
    status: hasResults ? worstStatus(results.map(({ status }) => status)) : null,
    endpoint_ids: plan.endpoints.map(({ endpoint }) => endpoint.endpoint_id),
    attempt,
    created_at,
    duration_ms: hasResults ? results.reduce((sum, each) => sum + each.duration_ms, 0) : null,
    url,
  };
}

function stateOf({ state }: StoredRun, outcomes: readonly RunOutcome[]): RunSummary["state"] {
  if (state !== "finished") {
    return state === "sent" ? "running" : "queued";
  }
  if (outcomes.length === 0 || outcomes.some(({ result }) => result !== null)) {
    return "finished";
  }
  return outcomes.every((outcome) => outcome.state === "superseded") ? "superseded" : "lost";
}
