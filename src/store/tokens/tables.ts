import type { ColumnType } from "kysely";
import type { Role } from "../../model/token.js";

export interface TokenTables {
  api_tokens: {
    name: string;
    secret_hash: string;
    role: Role;
    repository_ids: ColumnType<number[] | null, string | null, never>;
    maker_id: number | null;
    maker_login: string | null;
    created_at: string;
    last_used_at: string | null;
  };
  sessions: { secret_hash: string; person_id: number; login: string; expires_at: string };
  badge_keys: { repository_id: number; key: string | null };
}
