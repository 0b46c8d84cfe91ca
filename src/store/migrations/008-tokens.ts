import { sql } from "kysely";
import type { Db } from "../tables.js";

export async function up(db: Db): Promise<void> {
  await sql`
    create table api_tokens (
      name text primary key,
      secret_hash text not null unique,
      role text not null check (role in ('read', 'operate')),
      repository_ids json,
      created_at timestamptz not null,
      last_used_at timestamptz
    );
    create index on repositories (lower(full_name));
  `.execute(db);
}
