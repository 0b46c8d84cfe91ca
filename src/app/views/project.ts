import { z } from "zod";
import { frontierSchema, frontierUnitSchema } from "../../model/frontier.js";
import { unitOutcomeSchema } from "../../model/outcomes/outcome.js";
import { statusSchema } from "../../model/status.js";
import { flakyEndpoints } from "../../rules/operators/flaky.js";
import type { Db } from "../../store/tables.js";
import { type Execution, recentExecutions } from "../../store/views/runs.js";
import { closedUnits } from "../../store/views/work.js";
import { unitOutcomes } from "../outcomes/read.js";
import { type Named, openFrontier } from "./frontier.js";
import { historySchema, readHistory } from "./history.js";

const RUNS_CHARTED = 30;
const ENDPOINTS_CHARTED = 50;
const MOST_CHANGES = 15;
const MOST_CLOSED_UNITS = 10;

const recordSchema = frontierSchema.shape.projects.element;

const trialSchema = z.object({
  run_id: z.string(),
  status: statusSchema,
  duration_ms: z.number(),
  finished_at: z.string(),
  /** It failed, and another of these runs passed on the same tree. */
  flaked: z.boolean(),
});
export type ChartedRun = z.infer<typeof trialSchema>;

export const projectViewSchema = recordSchema.extend({
  history: historySchema,
  endpoints: z.array(
    recordSchema.shape.endpoints.element.extend({
      history: historySchema,
      /** Its last 30 runs on any branch, oldest first. Only the worst 50 endpoints have them. */
      runs: z.array(trialSchema).nullable(),
      flaky: z.boolean(),
    }),
  ),
  moves: frontierSchema.shape.moves,
  /** All that are open, then the last ten that closed. */
  units: z.array(frontierUnitSchema),
  /** Of its ten newest done units that name objectives. */
  outcomes: z.array(unitOutcomeSchema),
  /** Its endpoints' latest changes of status in the last 30 days, newest first. */
  changes: z.array(
    z.object({
      endpoint_id: z.string().nullable(),
      from_status: statusSchema.nullable(),
      to_status: statusSchema.nullable(),
      at: z.string(),
      commit: z.string().nullable(),
      reason: z.string().nullable(),
    }),
  ),
});
export type ProjectView = z.infer<typeof projectViewSchema>;

/** Null for a project that is not on the frontier. */
export async function projectView(
  db: Db,
  repository: Named,
  projectId: string,
  now: string,
): Promise<ProjectView | null> {
  const frontier = await openFrontier(db, repository, now);
  const record = frontier?.projects.find(({ project_id }) => project_id === projectId);
  if (!frontier || !record) {
    return null;
  }
  const charted = record.endpoints.slice(0, ENDPOINTS_CHARTED).map((each) => each.endpoint_id);
  const [history, executions, closed, outcomes] = await Promise.all([
    readHistory(db, repository.id, projectId, now),
    recentExecutions(db, repository.id, charted, RUNS_CHARTED),
    closedUnits(db, repository.id, projectId, MOST_CLOSED_UNITS),
    unitOutcomes(db, repository.id, { project_id: projectId, limit: MOST_CLOSED_UNITS }),
  ]);
  const trials = executions.flatMap(({ result, ...run }) =>
    result ? [{ ...run, ...result }] : [],
  );
  const flaky = new Set(flakyEndpoints(trials).map(({ endpoint_id }) => endpoint_id));
  return {
    ...record,
    history: history.daysOf(projectId, null, record.derived_status),
    endpoints: record.endpoints.map((endpoint) => {
      const id = endpoint.endpoint_id;
      const own = executions.filter(({ endpoint_id }) => endpoint_id === id);
      return {
        ...endpoint,
        history: history.daysOf(projectId, id, endpoint.status),
        runs: charted.includes(id) ? chartedRuns(own) : null,
        flaky: flaky.has(id),
      };
    }),
    moves: frontier.moves.filter(({ project_id }) => project_id === projectId),
    units: [...frontier.units.filter(({ project_id }) => project_id === projectId), ...closed],
    outcomes,
    changes: history.changes
      .filter(({ endpoint_id }) => endpoint_id !== null)
      .slice(0, MOST_CHANGES)
      .map(({ project_id: _, ...change }) => change),
  };
}

function chartedRuns(executions: readonly Execution[]): ChartedRun[] {
  const passed = executions.filter(({ result }) => result?.status !== "FAIL");
  const passedKeys = new Set(passed.map(({ key }) => key));
  return executions.toReversed().flatMap(({ run_id, key, result }) => {
    if (result === null) {
      return [];
    }
    const { status, duration_ms, finished_at } = result;
    const flaked = status === "FAIL" && passedKeys.has(key);
    return [{ run_id, status, duration_ms, finished_at, flaked }];
  });
}
