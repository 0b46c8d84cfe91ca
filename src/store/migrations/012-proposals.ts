import { sql } from "kysely";
import type { Db } from "../tables.js";

export async function up(db: Db): Promise<void> {
  await sql`
    create table proposals (
      repository_id bigint not null,
      id text not null,
      sequence bigserial not null,
      key text not null,
      state text not null,
      unit integer,
      proposal json not null,
      primary key (repository_id, id)
    );

    create table proposal_schedules (
      repository_id bigint not null,
      key text not null,
      due_at timestamptz,
      fell_due_at timestamptz,
      primary key (repository_id, key)
    );

    create table changed_files (
      repository_id bigint not null,
      commit text not null,
      at timestamptz not null,
      paths text[] not null,
      primary key (repository_id, commit)
    );

    create table reports (
      repository_id bigint not null,
      family text not null,
      fingerprint text not null,
      severity integer not null,
      count bigint not null,
      first_seen_at timestamptz not null,
      last_seen_at timestamptz not null,
      sample json not null,
      primary key (repository_id, family, fingerprint)
    );

    create table report_intakes (
      repository_id bigint primary key,
      minute timestamptz not null,
      requests integer not null,
      errors integer not null,
      urgent boolean not null default false
    );

    create index on runs (repository_id, created_at);

    alter table api_tokens drop constraint api_tokens_role_check;
    alter table api_tokens add check (role in ('read', 'operate', 'ingest'));
  `.execute(db);
}
