import type { Generated } from "kysely";
import type { ReportFamily } from "../../model/ingest/report.js";
import type { ProposalState } from "../../model/proposals/proposal.js";
import type { ProposalTimer } from "../../rules/proposals/timers.js";
import type { InRepository } from "../gate/tables.js";

export interface ProposalTables {
  /** One that is filed stays so here: what became of it is read from its unit. */
  proposals: InRepository & {
    id: string;
    sequence: Generated<number>;
    key: string;
    state: ProposalState;
    unit: number | null;
    proposal: unknown;
  };
  proposal_schedules: InRepository & ProposalTimer;
  /** What each recent move of the default branch changed. */
  changed_files: InRepository & { commit: string; at: string; paths: string[] };
  /** One row for each kind of error or finding. */
  reports: InRepository & {
    family: ReportFamily;
    fingerprint: string;
    /** Its place in SEVERITIES, so that the graver of two is the greater. */
    severity: number;
    count: number;
    first_seen_at: string;
    last_seen_at: string;
    sample: unknown;
  };
  /** What was sent in the latest minute. */
  report_intakes: InRepository & {
    minute: string;
    requests: number;
    errors: number;
    /** Something critical has come since the last analysis. */
    urgent: Generated<boolean>;
  };
}
