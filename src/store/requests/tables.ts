import type { Generated } from "kysely";
import type { RequestState } from "../../model/requests/request.js";

export interface RequestTables {
  requests: {
    repository_id: number;
    request_id: string;
    sequence: Generated<number>;
    unit: number;
    state: RequestState;
    filed_at: string;
    record: unknown;
    /** The App's comment that shows it, and the state that it was last written for. */
    comment_id: number | null;
    shown_state: RequestState | null;
  };
  handoff_notes: {
    sequence: Generated<number>;
    repository_id: number;
    unit: number;
    author: string;
    text: string;
    at: string;
  };
}
