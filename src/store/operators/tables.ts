import type { Generated } from "kysely";

export interface OperatorTables {
  op_runs: {
    op_run_id: string;
    repository_id: number;
    /** Names the request, so that one request starts one run. */
    key: string;
    op_id: string;
    thread_number: number | null;
    unit_number: number | null;
    started_at: string;
    ended_at: string | null;
    record: unknown;
    /** The definition as it stood when the run began. */
    operator: unknown;
    reply_wanted: boolean;
    /** The reply may be on GitHub even though its id is not known. */
    reply_tried: Generated<boolean>;
    reply_id: number | null;
    reply_digest: string | null;
  };
  /** Apart from `evidence`, so that no step and no bisect can pass for an endpoint's evidence. */
  op_run_outcomes: { run_id: string; endpoint_id: string; outcome: unknown };
  /** `pattern` is the cron and the time zone that `due_at` was worked out from. */
  schedules: { repository_id: number; op_id: string; pattern: string; due_at: string | null };
}
