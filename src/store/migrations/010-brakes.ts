import { sql } from "kysely";
import type { Db } from "../tables.js";

export async function up(db: Db): Promise<void> {
  await sql`
    create table agent_reservations (
      run_id text primary key,
      repository_id bigint not null,
      unit_number integer not null,
      operator text not null,
      globs json not null,
      reserved_usd double precision not null,
      assumed_usd double precision not null,
      trial boolean not null,
      started_at timestamptz not null,
      stopped_at timestamptz,
      cancel_sent text,
      ended_at timestamptz,
      outcome text,
      cost_usd double precision
    );
    create index on agent_reservations (repository_id, started_at);
    create index on agent_reservations (repository_id, unit_number);
    create index on agent_reservations (repository_id) where ended_at is null;

    create table agent_waits (
      repository_id bigint not null,
      unit_number integer not null,
      operator text not null,
      place bigint generated always as identity,
      since timestamptz not null,
      subject json not null,
      candidate json not null,
      reasons json not null,
      in_line boolean not null,
      needs_usd double precision not null,
      called_at timestamptz,
      primary key (repository_id, unit_number, operator)
    );

    create table agent_pauses (
      repository_id bigint not null,
      unit_number integer not null,
      paused_by text not null,
      reason text,
      since timestamptz not null,
      primary key (repository_id, unit_number)
    );

    create table agent_breakers (
      repository_id bigint primary key,
      breaker json not null
    );

    create table alerts (
      alert_id bigint generated always as identity primary key,
      repository_id bigint not null,
      kind text not null,
      key text not null,
      message text not null,
      url text,
      raised_at timestamptz not null,
      sent_at timestamptz
    );
    create index on alerts (repository_id, raised_at);
  `.execute(db);
}
