import { sql } from "kysely";
import type { Db } from "../tables.js";

export async function up(db: Db): Promise<void> {
  await sql`
    create table boards (
      repository_id bigint primary key,
      url text,
      problem text,
      memory json not null
    );

    create table board_turns (
      installation_id bigint primary key,
      holder bigint,
      until timestamptz not null
    );
  `.execute(db);
}
