import type { ColumnType } from "kysely";
import type { Role } from "../../model/token.js";

export interface TokenTables {
  api_tokens: {
    name: string;
    secret_hash: string;
    role: Role;
    repository_ids: ColumnType<number[] | null, string | null, never>;
    created_at: string;
    last_used_at: string | null;
  };
}
