import type { WorkflowRun } from "../run.js";

/** What tells a scratch repository from one that people work in. */
export interface Usage {
  stars: number;
  forks: number;
  open_pulls: number;
  /** Counted up to 100. */
  commits: number;
}

/** GitHub's reply to a call that it was free to refuse. */
export interface Answer {
  status: number;
  message: string;
}

export type MergeTrial =
  "failing" | "with_status" | "unapproved" | "withdrawn" | "stale" | "allowed";

/** What GitHub was seen to do. A part is absent until the trial comes to it. */
export interface Observations {
  /** `sources` are the Apps that the branch's rules then named for the check. */
  ruleset?: { answer: Answer; app_id: number; sources: (number | null)[] };
  merges: Partial<Record<MergeTrial, Answer>>;
  run?: { found: WorkflowRun; app_login: string; default_branch: string };
  artifact?: { stated: string | null; downloaded: string };
  /** `made_at` is the date of GitHub's reply to the push. */
  push?: { made_at: string; listed_at: string | null };
  bad_dispatches?: { input: Answer; ref: Answer; workflow: Answer };
  has_pinned?: boolean;
}

export interface Step {
  id: string;
  status: "passed" | "failed" | "not_tried";
  message: string;
}

export interface Assumption {
  id: string;
  status: "held" | "broken" | "not_tried";
  assumption: string;
  /** What was seen, or why it was not tried. */
  detail: string;
}

export interface Cleanup {
  removed: string[];
  /** What GitHub lets nobody, or not this person, remove. It is closed, and does no harm. */
  kept: string[];
  /** What should be gone and is not. */
  left: { what: string; why: string }[];
}

export interface LiveReport {
  repository: string;
  status: "ok" | "failed" | "interrupted";
  steps: Step[];
  assumptions: Assumption[];
  cleanup: Cleanup;
}
