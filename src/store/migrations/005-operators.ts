import { sql } from "kysely";
import type { Db } from "../tables.js";

export async function up(db: Db): Promise<void> {
  await sql`
    create table op_runs (
      op_run_id text primary key,
      repository_id bigint not null,
      key text not null,
      op_id text not null,
      thread_number integer,
      unit_number integer,
      started_at timestamptz not null,
      ended_at timestamptz,
      record json not null,
      operator json not null,
      reply_wanted boolean not null,
      reply_tried boolean not null default false,
      reply_id bigint,
      reply_digest text,
      unique (repository_id, key)
    );
    create index on op_runs (repository_id, started_at);
    create index on op_runs (repository_id, unit_number);
    create index on op_runs (repository_id, thread_number) where ended_at is null;

    create table op_run_outcomes (
      run_id text not null references runs,
      endpoint_id text not null,
      outcome json not null,
      primary key (run_id, endpoint_id)
    );

    create table schedules (
      repository_id bigint not null,
      op_id text not null,
      pattern text not null,
      due_at timestamptz,
      primary key (repository_id, op_id)
    );
  `.execute(db);
}
