import { sql } from "kysely";
import type { Db } from "../tables.js";

export async function up(db: Db): Promise<void> {
  await sql`
    create table attestations (
      id bigserial primary key,
      repository_id bigint not null,
      number integer not null,
      endpoint_id text,
      head text,
      attestation json not null
    );
    create index on attestations (repository_id, endpoint_id, id);
    create index on attestations (repository_id, number);

    create table drifts (
      repository_id bigint not null,
      endpoint_id text not null,
      runbook_digest text not null,
      reported_by text not null,
      reported_at timestamptz not null,
      packet_number integer not null,
      primary key (repository_id, endpoint_id)
    );
  `.execute(db);
}
