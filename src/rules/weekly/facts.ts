import type { Frontier, StatusChange } from "../../model/frontier.js";
import type { GateOutcome } from "../../model/gate/landing.js";
import type { LedgerHead } from "../../model/ledger.js";
import type { UnitOutcome } from "../../model/outcomes/outcome.js";
import type { Acceptance } from "../../model/proposals/analysis.js";
import type { Proposal } from "../../model/proposals/proposal.js";
import type { Status } from "../../model/status.js";
import type { FlakyEndpoint } from "../operators/flaky.js";

/** A pull request's merge into the default branch, or a commit that came with none. */
export interface Landed {
  pull: number | null;
  commit: string;
  title: string;
  url: string;
  actor: string | null;
  at: string;
  gate: GateOutcome;
  evidence: { endpoint_id: string; status: Status; url: string | null }[];
}

export interface Override {
  pull: number;
  login: string;
  reason: string;
  url: string;
}

export interface WaitingPull {
  number: number;
  title: string;
  activity_at: string;
  verdict: string | null;
}

/** One of the gate's decisions on a pull request. It holds until the next. */
export interface Ruling {
  pull: number;
  at: string;
  reason_codes: string[];
}

export interface Usage {
  runs: number;
  /** Time spent in checks. */
  check_ms: number;
  /** Checks whose evidence stood for another commit, and how long they had taken. */
  reused: number;
  reused_ms: number;
}

/** All that a weekly issue is made from. */
export interface ReviewFacts {
  week: string;
  since: string;
  now: string;
  timezone: string;
  frontier: Pick<Frontier, "projects" | "moves" | "units" | "wip" | "failed_schedules"> | null;
  changes: StatusChange[];
  /** The status of each project at the end of each of the last weeks, and then now. */
  trend: { week: string; statuses: Status[] }[];
  landed: Landed[];
  overrides: Override[];
  open_pulls: WaitingPull[];
  /** When a unit last had a command, or activity on one of its pull requests. */
  unit_work: { number: number; at: string }[];
  open_packets: { number: number; symptom: string | null }[];
  flaky: FlakyEndpoint[];
  /** Of the pull requests that are open or have landed, oldest first. */
  rulings: Ruling[];
  usage: Usage;
  /** `known_usd` leaves out the runs that reported no cost. */
  agent_spend: { runs: number; known_usd: number; unknown_runs: number };
  proposals: { filed: Proposal[]; acceptance: Acceptance[] };
  outcomes: UnitOutcome[];
  op_runs: { counts: boolean }[];
  ledger_head: LedgerHead | null;
}
