import { sql } from "kysely";
import type { Db } from "../tables.js";

export async function up(db: Db): Promise<void> {
  await sql`
    create table frontier_branches (
      repository_id bigint primary key,
      url text not null,
      name text not null,
      config_errors json not null,
      runbooks json not null
    );

    create table statuses (
      repository_id bigint not null,
      project_id text not null,
      endpoint_id text not null,
      status text not null,
      reason text,
      since timestamptz not null,
      first_seen_at timestamptz not null,
      primary key (repository_id, project_id, endpoint_id)
    );

    create table status_changes (
      id bigserial primary key,
      repository_id bigint not null,
      project_id text not null,
      endpoint_id text,
      from_status text,
      to_status text,
      at timestamptz not null,
      commit text,
      reason text
    );
    create index on status_changes (repository_id, at);

    create table check_ins (
      repository_id bigint not null,
      project_id text not null,
      key text not null,
      at timestamptz not null,
      source text not null,
      primary key (repository_id, project_id, key)
    );

    create table adopted_results (
      sequence bigserial primary key,
      repository_id bigint not null,
      endpoint_id text not null,
      commit text not null,
      definition_digest text not null,
      status text not null,
      conclusion text not null,
      url text,
      completed_at timestamptz not null
    );
    create index on adopted_results (repository_id, endpoint_id, sequence);

    create table units (
      repository_id bigint not null,
      number integer not null,
      state text not null,
      waiting boolean not null,
      rank integer not null,
      project_id text,
      unit json not null,
      primary key (repository_id, number)
    );
    create index on units (repository_id, state);
    create index on units (repository_id, project_id, number);
    create index on units (repository_id, rank, number) where waiting;

    create table advances (
      repository_id bigint not null,
      commit text not null,
      previous text not null,
      endpoint_ids text[] not null,
      primary key (repository_id, commit)
    );

    create table landings (
      repository_id bigint not null,
      commit text not null,
      tip text not null,
      at timestamptz not null,
      pull integer,
      title text not null,
      url text not null,
      actor text,
      gate text not null,
      primary key (repository_id, commit)
    );
    create index on landings (repository_id, tip);
    create index on landings (repository_id, at);

    create table regressions (
      repository_id bigint not null,
      pull integer not null,
      endpoint_ids text[] not null,
      primary key (repository_id, pull)
    );

    create table frontier_issues (
      repository_id bigint primary key,
      digest text,
      checked_at timestamptz,
      pin text,
      restored text
    );
  `.execute(db);
}
