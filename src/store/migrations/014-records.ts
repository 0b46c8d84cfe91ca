import { sql } from "kysely";
import type { Db } from "../tables.js";

export async function up(db: Db): Promise<void> {
  await sql`
    create table records (
      repository_id bigint not null,
      number integer not null,
      open boolean not null default true,
      policy_digest text,
      private boolean,
      about_person boolean not null default false,
      words_linger boolean not null default false,
      kind text,
      verdict text,
      judged json,
      edited_at timestamptz,
      due_on text,
      asked_round integer,
      primary key (repository_id, number)
    );
  `.execute(db);
}
