import { sql } from "kysely";
import type { Db } from "../tables.js";

export async function up(db: Db): Promise<void> {
  await sql`
    create table requests (
      repository_id bigint not null,
      request_id text not null,
      sequence bigserial,
      unit integer not null,
      state text not null,
      filed_at timestamptz not null,
      record json not null,
      comment_id bigint,
      shown_state text,
      primary key (repository_id, request_id)
    );
    create index on requests (repository_id, unit, sequence);
    create index on requests (repository_id, sequence);

    create table handoff_notes (
      sequence bigserial primary key,
      repository_id bigint not null,
      unit integer not null,
      author text not null,
      text text not null,
      at timestamptz not null
    );
    create index on handoff_notes (repository_id, unit, sequence);
  `.execute(db);
}
