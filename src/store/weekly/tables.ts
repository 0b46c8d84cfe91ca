import type { Generated } from "kysely";
import type { Subject } from "../../model/subject.js";

export interface WeeklyTables {
  own_issues: {
    repository_id: number;
    key: string;
    /** The kind of subject that is woken when someone else changes the issue. */
    owner: Subject["kind"] | null;
    intended_at: string;
    /** Null from the intent to open it until GitHub is known to have it. */
    number: number | null;
    node_id: string | null;
    url: string | null;
    touches: Generated<number>;
    touches_seen: Generated<number>;
  };
}
