import type { Generated, Kysely } from "kysely";
import type { Subject } from "../model/subject.js";
import type { AgentTables } from "./agent/tables.js";
import type { AttestationTables } from "./attestations/tables.js";
import type { BoardTables } from "./board/tables.js";
import type { BrakeTables } from "./brakes/tables.js";
import type { FrontierTables } from "./frontier/tables.js";
import type { GateTables } from "./gate/tables.js";
import type { NoteTables } from "./notes/tables.js";
import type { OperatorTables } from "./operators/tables.js";
import type { ProposalTables } from "./proposals/tables.js";
import type { RecordTables } from "./records/tables.js";
import type { RequestTables } from "./requests/tables.js";
import type { TokenTables } from "./tokens/tables.js";
import type { WeeklyTables } from "./weekly/tables.js";

export type JobState = "waiting" | "running" | "retrying" | "parked";

interface CoreTables {
  deliveries: { id: string; received_at: Generated<string> };
  jobs: {
    key: string;
    subject: Subject;
    installation_id: number;
    urgent: boolean;
    state: JobState;
    /** Names the one turn in graphile-worker that may run this job. Any other turn is void. */
    ticket: string;
    /** The subject was enqueued during its run. */
    again: boolean;
    attempts: number;
    last_error: string | null;
  };
  paused_installations: { installation_id: number; until: string };
  timers: { key: string; subject: Subject; due_at: string };
  periods: { name: string; claimed_at: string };
  /** `body` is canonical JSON, kept as text so that its digest can never change. */
  ledger_documents: { digest: string; body: string };
  ledger_entries: {
    repository_id: number;
    sequence: number;
    subject: string;
    kind: string;
    hash: string;
    body: string;
  };
}

export type Tables = CoreTables &
  GateTables &
  AttestationTables &
  FrontierTables &
  OperatorTables &
  BoardTables &
  WeeklyTables &
  TokenTables &
  AgentTables &
  BrakeTables &
  RequestTables &
  ProposalTables &
  NoteTables &
  RecordTables;

/** The pool, or a transaction on it. */
export type Db = Kysely<Tables>;
