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
  `.execute(db);
}
