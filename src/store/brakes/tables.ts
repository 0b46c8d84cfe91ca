import type { Generated } from "kysely";
import type { RunOutcome } from "../../model/brakes/admission.js";
import type { Alert } from "../../model/brakes/alert.js";
import type { Subject } from "../../model/subject.js";

export interface BrakeTables {
  agent_reservations: {
    run_id: string;
    repository_id: number;
    unit_number: number;
    operator: string;
    globs: string[];
    reserved_usd: number;
    assumed_usd: number;
    trial: boolean;
    started_at: string;
    /** When a pause met it. A later resume does not bring it back. */
    stopped_at: string | null;
    cancel_sent: "asked" | "forced" | null;
    ended_at: string | null;
    outcome: RunOutcome | null;
    /** Null while it runs, and if it reported none. */
    cost_usd: number | null;
  };
  agent_waits: {
    repository_id: number;
    unit_number: number;
    operator: string;
    place: Generated<number>;
    since: string;
    subject: Subject;
    candidate: unknown;
    reasons: unknown;
    in_line: boolean;
    needs_usd: number;
    /** When it was told that its turn had come. */
    called_at: string | null;
  };
  /** Unit 0 is the whole repository, and repository 0 the whole server. */
  agent_pauses: {
    repository_id: number;
    unit_number: number;
    paused_by: string;
    reason: string | null;
    since: string;
  };
  /** Each repository in which a unit has ever asked for an agent has a row. */
  agent_breakers: { repository_id: number; breaker: unknown };
  alerts: Alert & {
    alert_id: Generated<number>;
    repository_id: number;
    raised_at: string;
    sent_at: string | null;
  };
}
