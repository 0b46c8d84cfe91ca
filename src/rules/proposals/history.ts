import type { Attempt } from "../../model/agent/attempt.js";
import type { Config } from "../../model/config/schema.js";
import type { FailureClass } from "../../model/failure.js";
import type { Report } from "../../model/ingest/report.js";
import type { Status } from "../../model/status.js";
import type { Trial } from "../operators/flaky.js";

/** How many days back each kind of fact is read. */
export const WINDOW_DAYS = {
  measures: 60,
  failures: 14,
  changes: 30,
  attempts: 90,
  reports: 14,
} as const;

export interface DatedTrial extends Trial {
  at: string;
  url: string | null;
}

/** What one run of an endpoint's check measured on the default branch. */
export interface Measure {
  endpoint_id: string;
  status: Status;
  at: string;
  url: string | null;
  duration_ms: number;
  /** SARIF errors and warnings. */
  findings: number | null;
  coverage: number | null;
}

export interface Failure {
  endpoint_id: string;
  class: FailureClass;
  run_id: string;
  /** Null on the default branch. */
  pull: number | null;
  at: string;
  url: string | null;
  /** The endpoint has since passed on the same branch. */
  mended: boolean;
  second_try: boolean;
}

/** Another repository of the same installation. */
export interface Neighbour {
  /** Null for a private one, whose name this repository's readers must not learn. */
  name: string | null;
  failures: Failure[];
}

export interface Work {
  kind: "unit" | "pull";
  number: number;
  url: string;
  project_id: string | null;
  active_at: string;
}

/** All that the signals are found in. */
export interface History {
  now: string;
  config: Config;
  /** The configuration's page on GitHub. */
  config_url: string | null;
  /** Newest first. */
  trials: DatedTrial[];
  /** The period's first and last runs under each endpoint's present definition, oldest first. */
  measures: Measure[];
  /** Oldest first. */
  failures: Failure[];
  neighbours: Neighbour[];
  /** How many moves of the default branch changed each file. */
  changes: { path: string; times: number; last_at: string }[];
  /** The runbooks that the configuration names, and the default branch lacks. */
  absent_runbooks: string[];
  /** Open, and waiting for nothing else. */
  work: Work[];
  /** Oldest first. */
  attempts: Pick<
    Attempt,
    "agent" | "task_type" | "outcome" | "cost_usd" | "started_at" | "run_url" | "unit_number"
  >[];
  reports: Report[];
  /** When each scheduled proposal last fell due. */
  due: { key: string; at: string }[];
}
