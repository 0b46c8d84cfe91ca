import { sql } from "kysely";
import type { Db } from "../tables.js";

export async function up(db: Db): Promise<void> {
  await sql`
    create table api_tokens (
      name text primary key,
      secret_hash text not null unique,
      role text not null check (role in ('read', 'operate')),
      repository_ids json,
      maker_id bigint,
      maker_login text,
      created_at timestamptz not null,
      last_used_at timestamptz
    );
    create table sessions (
      secret_hash text primary key,
      person_id bigint not null,
      login text not null,
      expires_at timestamptz not null
    );
    create table badge_keys (
      repository_id bigint primary key,
      key text
    );
    create index on repositories (lower(full_name));
  `.execute(db);
}
