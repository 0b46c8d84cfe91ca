import { sql } from "kysely";
import type { Db } from "../tables.js";

export async function up(db: Db): Promise<void> {
  await sql`
    create table deliveries (
      id text primary key,
      received_at timestamptz not null default now()
    );
    create index on deliveries (received_at);

    create table jobs (
      key text primary key,
      subject json not null,
      installation_id bigint not null,
      urgent boolean not null,
      state text not null check (state in ('waiting', 'running', 'retrying', 'parked')),
      ticket uuid not null,
      again boolean not null default false,
      attempts integer not null default 0,
      last_error text
    );
    create index on jobs (installation_id, urgent) where state = 'waiting';

    create table paused_installations (
      installation_id bigint primary key,
      until timestamptz not null
    );

    create table timers (
      key text primary key,
      subject json not null,
      due_at timestamptz not null
    );
    create index on timers (due_at);

    create table periods (
      name text primary key,
      claimed_at timestamptz not null
    );

    create table ledger_documents (
      digest text primary key,
      body text not null
    );

    create table ledger_entries (
      repository_id bigint not null,
      sequence bigint not null,
      subject text not null,
      kind text not null,
      hash text not null,
      body text not null,
      primary key (repository_id, sequence)
    );
    create index on ledger_entries (repository_id, subject, sequence);
    create index on ledger_entries (repository_id, kind, sequence);

    create function refuse_ledger_change() returns trigger language plpgsql as $$
    begin
      raise exception 'The ledger is append-only: % on % is refused.', tg_op, tg_table_name;
    end $$;
    create trigger append_only before update or delete or truncate on ledger_entries
      for each statement execute function refuse_ledger_change();
    create trigger append_only before update or delete or truncate on ledger_documents
      for each statement execute function refuse_ledger_change();
  `.execute(db);
}
