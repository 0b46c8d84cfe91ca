import { sql } from "kysely";
import type { Db } from "../tables.js";

export async function up(db: Db): Promise<void> {
  await sql`
    create table own_issues (
      repository_id bigint not null,
      key text not null,
      owner text,
      intended_at timestamptz not null,
      number integer,
      node_id text,
      url text,
      touches integer not null default 0,
      touches_seen integer not null default 0,
      primary key (repository_id, key)
    );
    create index on own_issues (repository_id, number);

    create table weekly_schedules (
      repository_id bigint primary key,
      armed_at timestamptz not null
    );

    create table weeks (
      repository_id bigint not null,
      week text not null,
      opened_at timestamptz not null,
      evidence_mark bigint not null,
      lead text not null,
      report text not null,
      written text[] not null default '{}',
      state text not null check (state in ('opening', 'current', 'past', 'absent')),
      outdated boolean not null default false,
      primary key (repository_id, week)
    );

    create table weekly_boxes (
      repository_id bigint not null,
      id text not null,
      box json not null,
      primary key (repository_id, id)
    );

    create table weekly_edits (
      id bigserial primary key,
      repository_id bigint not null,
      number integer not null,
      edit json not null
    );
    create index on weekly_edits (repository_id, number);
  `.execute(db);
}
