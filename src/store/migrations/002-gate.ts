import { sql } from "kysely";
import type { Db } from "../tables.js";

export async function up(db: Db): Promise<void> {
  await sql`
    create table repositories (
      id bigint primary key,
      node_id text not null,
      installation_id bigint not null,
      full_name text not null,
      private boolean not null,
      removed boolean not null default false,
      first_seen_at timestamptz not null,
      watched_checks text[] not null default '{}',
      tip text,
      policy_digest text,
      swept_until timestamptz
    );
    create index on repositories (installation_id);

    create table configurations (
      repository_id bigint primary key,
      digest text not null,
      config json not null
    );

    create table cached_facts (
      repository_id bigint not null,
      key text not null,
      value json not null,
      stored_at timestamptz not null,
      primary key (repository_id, key)
    );
    create index on cached_facts (stored_at);

    create table pushes (
      id bigserial primary key,
      repository_id bigint not null,
      ref text not null,
      push json not null
    );
    create index on pushes (repository_id, ref);

    create table posts (
      repository_id bigint not null,
      number integer not null,
      source text not null,
      id bigint not null,
      post json not null,
      handled boolean not null default false,
      primary key (repository_id, number, source, id)
    );

    create table commands (
      id bigserial primary key,
      repository_id bigint not null,
      number integer not null,
      key text not null,
      name text not null,
      record json not null,
      answered boolean not null,
      unique (repository_id, number, key)
    );

    create table threads (
      repository_id bigint not null,
      number integer not null,
      comment_id bigint,
      updated_at timestamptz,
      open_unit boolean not null default false,
      primary key (repository_id, number)
    );
    create index on threads (repository_id) where open_unit;

    create table pulls (
      repository_id bigint not null,
      number integer not null,
      state text not null,
      title text not null,
      url text not null,
      head text not null,
      base_ref text not null,
      merge_commit text,
      check_name text,
      activity_at timestamptz not null,
      wants_activity boolean not null default false,
      last_seen json,
      work json,
      primary key (repository_id, number)
    );
    create index on pulls (repository_id, head);
    create index on pulls (repository_id, number) where state = 'open';
    create index on pulls (repository_id, base_ref) where state = 'open';

    create table merge_groups (
      repository_id bigint not null,
      head text not null,
      base_ref text not null,
      members integer[] not null default '{}',
      check_name text,
      primary key (repository_id, head)
    );

    create table links (
      repository_id bigint not null,
      source integer not null,
      source_kind text not null,
      target integer not null,
      kind text not null,
      primary key (repository_id, source, target, kind)
    );
    create index on links (repository_id, target);

    create table decisions (
      repository_id bigint not null,
      subject text not null,
      commit text,
      digest text not null,
      verdict text not null,
      decision json not null,
      entry json not null,
      primary key (repository_id, subject)
    );

    create table runs (
      run_id text primary key,
      sequence bigserial not null,
      repository_id bigint not null,
      subject text not null,
      commit text not null,
      branch text not null,
      concurrency_group text not null,
      plan json not null,
      requested_by text,
      op_run_id text,
      retried_after json,
      state text not null check (state in ('planned', 'sending', 'sent', 'finished')),
      created_at timestamptz not null,
      sent_at timestamptz,
      workflow_run_id bigint,
      attempt integer not null default 1,
      collected_attempt integer not null default 0,
      url text
    );
    create index on runs (repository_id, subject, sequence);
    create index on runs (repository_id, sequence);
    create index on runs (repository_id) where state <> 'finished';
    create index on runs (workflow_run_id);
    create index on runs (op_run_id) where op_run_id is not null;

    create table manifests (
      run_id text not null references runs,
      attempt integer not null,
      manifest json not null,
      primary key (run_id, attempt)
    );

    create table evidence (
      sequence bigserial primary key,
      repository_id bigint not null,
      subject text not null,
      run_id text not null references runs,
      attempt integer not null,
      endpoint_id text not null,
      key text not null,
      definition_digest text not null,
      commit text not null,
      reused_from text,
      state text not null,
      status text,
      outcome json,
      passed_tests json not null default '[]',
      annotations json not null default '[]'
    );
    create index on evidence (repository_id, key, commit, sequence);
    create index on evidence (repository_id, subject, endpoint_id, sequence);
    create index on evidence (repository_id, endpoint_id, sequence);
    create index on evidence (run_id, attempt);

    create table packets (
      token text primary key,
      repository_id bigint not null,
      subject text not null,
      endpoint_id text,
      number integer,
      open boolean not null default true,
      drafted_by_app boolean not null,
      body_digest text,
      created_at timestamptz not null
    );
    create index on packets (repository_id, subject);
    create index on packets (repository_id, number);
  `.execute(db);
}
