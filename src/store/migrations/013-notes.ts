import { sql } from "kysely";
import type { Db } from "../tables.js";

export async function up(db: Db): Promise<void> {
  await sql`
    create table notes (
      id bigserial primary key,
      repository_id bigint not null,
      pull integer not null,
      key text not null,
      kind text not null,
      text text not null,
      source json not null,
      author text,
      paths text[] not null,
      missing_paths text[] not null default '{}',
      policy_digest text,
      arrival json not null,
      offered_at timestamptz not null,
      state text not null default 'candidate'
        check (state in ('candidate', 'accepted', 'joined', 'refused', 'retired')),
      approved_by text[] not null default '{}',
      joined_to bigint,
      reason text,
      changed_at timestamptz not null,
      words tsvector generated always as (to_tsvector('english', text)) stored,
      unique (repository_id, pull, key)
    );
    create index on notes (repository_id, state, id);
    create index on notes (joined_to) where joined_to is not null;
    create index on notes using gin (words);

    create table reverts (
      repository_id bigint not null,
      pull integer not null,
      reverted_by text not null,
      primary key (repository_id, pull)
    );

    create table outcomes (
      repository_id bigint not null,
      unit integer not null,
      objective_id text not null,
      project_id text not null,
      objective json not null,
      opened_at timestamptz not null,
      due_at timestamptz not null,
      scored_at timestamptz,
      comparison json,
      primary key (repository_id, unit, objective_id)
    );
    create index on outcomes (repository_id, scored_at);

    create table pull_paths (
      repository_id bigint not null,
      pull integer not null,
      path text collate "C" not null,
      primary key (repository_id, pull, path)
    );
    create index on pull_paths (repository_id, path);

    create table path_marks (
      repository_id bigint primary key,
      sequence bigint not null
    );

    create index on landings (repository_id, pull) where pull is not null;
  `.execute(db);
}
