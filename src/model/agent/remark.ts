import type { Person } from "../person.js";

/** A comment or a review, with all who had a hand in its text. */
export interface Remark {
  id: number;
  author: Person | null;
  /** Null for a deleted account, and where there are more edits than were read. */
  editors: (Person | null)[];
  body: string;
  created_at: string;
}

export interface LabelEvent {
  id: string;
  added: boolean;
  label: string;
  actor: Person | null;
}

/** Who did what on a unit's issue. */
export interface IssueHands {
  labels: string[];
  /** Oldest first. */
  label_events: LabelEvent[];
  description: Remark;
  comments: Remark[];
}

export interface ReviewThread {
  path: string;
  line: number | null;
  comments: Remark[];
}

/** How an agent's pull request stands, and what reviewers have said of it. */
export interface PullReviewing {
  state: "open" | "closed" | "merged";
  head: string;
  /** Null while GitHub is still working it out. */
  conflicting: boolean | null;
  /** Those that approve or request changes, oldest first. */
  reviews: (Remark & { requests_changes: boolean })[];
  open_threads: ReviewThread[];
}
