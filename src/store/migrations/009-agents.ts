import { sql } from "kysely";
import type { Db } from "../tables.js";

export async function up(db: Db): Promise<void> {
  await sql`
    create table attempts (
      attempt_id text primary key,
      run_id text not null,
      repository_id bigint not null,
      unit_number integer not null,
      number integer not null,
      started_at timestamptz not null,
      ended_at timestamptz,
      branch text,
      commit text,
      pull_number integer,
      record json not null,
      unique (repository_id, unit_number, number)
    );
    create index on attempts (repository_id, started_at);
    create index on attempts (repository_id, branch);
    create index on attempts (repository_id, commit);
    create unique index on attempts (repository_id, unit_number) where ended_at is null;
  `.execute(db);
}
