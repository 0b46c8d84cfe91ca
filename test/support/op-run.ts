import type { OpRun } from "../../src/model/op-run.js";
import { NO_FINDINGS } from "../../src/rules/operators/conclude.js";

export function opRun(fields: Partial<OpRun> = {}): OpRun {
  return {
    ...NO_FINDINGS,
    op_run_id: "run",
    op_id: "Export",
    project_id: "app",
    mode: "PIPELINE",
    requested_by: null,
    thread: null,
    unit_number: null,
    context_type: "project",
    commit: "c".repeat(40),
    inputs: {},
    endpoint_id: null,
    advice: null,
    started_at: "2026-03-30T11:00:00.000Z",
    ended_at: null,
    result: null,
    failure_class: null,
    counts: false,
    ...fields,
  };
}
