import type { Generated, GeneratedAlways } from "kysely";
import type { Arrival, Note } from "../../model/notes/note.js";
import type { InRepository } from "../gate/tables.js";

export interface NoteTables {
  notes: InRepository &
    Pick<Note, "pull" | "kind" | "text" | "source" | "author" | "paths" | "policy_digest"> & {
      id: Generated<number>;
      /** Tells one candidate of a pull request from another, so that each is offered once. */
      key: string;
      arrival: Arrival;
      offered_at: string;
      missing_paths: Generated<string[]>;
      state: Generated<Note["state"]>;
      approved_by: Generated<string[]>;
      joined_to: number | null;
      reason: string | null;
      changed_at: string;
      words: GeneratedAlways<string>;
    };
  /** `reverted_by` is `#N`, or words for a commit. */
  reverts: InRepository & { pull: number; reverted_by: string };
  /** One objective of one done unit. `comparison` is null until its window has passed. */
  outcomes: InRepository & {
    unit: number;
    objective_id: string;
    project_id: string;
    /** As it was defined when the unit was done. */
    objective: unknown;
    opened_at: string;
    due_at: string;
    scored_at: string | null;
    comparison: unknown;
  };
  /** An index of the ledger: the paths in each pull request's last decision. */
  pull_paths: InRepository & { pull: number; path: string };
  /** The last entry that `pull_paths` covers. */
  path_marks: InRepository & { sequence: number };
}
