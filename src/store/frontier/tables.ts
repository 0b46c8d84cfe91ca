import type { Generated } from "kysely";
import type { StatusChange } from "../../model/frontier.js";
import type { GateOutcome } from "../../model/gate/landing.js";
import type { Status } from "../../model/status.js";
import type { InRepository } from "../gate/tables.js";

export interface FrontierTables {
  /** The default branch as last reconciled, so that the frontier can be read with no call. */
  frontier_branches: InRepository & {
    url: string;
    name: string;
    config_errors: unknown;
    runbooks: unknown;
  };
  /** The present status of each project (its `endpoint_id` is empty) and endpoint. */
  statuses: InRepository & {
    project_id: string;
    endpoint_id: string;
    status: Status;
    /** Of what a unit's card shows of it. */
    reason: string | null;
    since: string;
    first_seen_at: string;
  };
  status_changes: InRepository & StatusChange & { id: Generated<number> };
  check_ins: InRepository & { project_id: string; key: string; at: string; source: string };
  /** What another App's check came to on each tip of the default branch. */
  adopted_results: InRepository & {
    sequence: Generated<number>;
    endpoint_id: string;
    commit: string;
    definition_digest: string;
    status: Status;
    conclusion: string;
    url: string | null;
    completed_at: string;
  };
  units: InRepository & {
    number: number;
    state: string;
    waiting: boolean;
    /** Its priority's place in the line for the WIP cap. */
    rank: number;
    project_id: string | null;
    unit: unknown;
  };
  /** Each move of the default branch that the App saw. */
  advances: InRepository & {
    commit: string;
    previous: string;
    /** Those that were run because of it. */
    endpoint_ids: string[];
  };
  landings: InRepository & {
    commit: string;
    /** The `commit` of the advance that brought it. */
    tip: string;
    at: string;
    pull: number | null;
    title: string;
    url: string;
    actor: string | null;
    gate: GateOutcome;
  };
  regressions: InRepository & {
    pull: number;
    /** What the notice on the pull request names. */
    endpoint_ids: string[];
  };
  frontier_issues: InRepository & {
    /** Of what was last written. */
    digest: string | null;
    checked_at: string | null;
    pin: "pinned" | "full" | "refused" | null;
    /** What a person last did that it came back from. */
    restored: "closed" | "deleted" | null;
  };
}
