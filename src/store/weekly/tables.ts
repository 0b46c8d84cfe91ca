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
  weekly_schedules: { repository_id: number; armed_at: string };
  weeks: {
    repository_id: number;
    week: string;
    /** The next week's report starts from this time, and after this piece of evidence. */
    opened_at: string;
    evidence_mark: number;
    lead: string;
    report: string;
    /** The digest of each body that the App has written, noted before it is sent. */
    written: Generated<string[]>;
    /** `absent`: its issue was deleted, or could not be opened. */
    state: "opening" | "current" | "past" | "absent";
    /** The record has changed since its issue was written. */
    outdated: Generated<boolean>;
  };
  weekly_boxes: { repository_id: number; id: string; box: unknown };
  /** Edits of a weekly issue that a webhook told of, until the ticks in them are answered. */
  weekly_edits: { id: Generated<number>; repository_id: number; number: number; edit: unknown };
}
