export interface AgentTables {
  /** The columns beside `record` repeat what is searched for. A unit runs one attempt at a time. */
  attempts: {
    attempt_id: string;
    run_id: string;
    repository_id: number;
    unit_number: number;
    number: number;
    started_at: string;
    ended_at: string | null;
    branch: string | null;
    commit: string | null;
    pull_number: number | null;
    record: unknown;
  };
}
