import type { Status } from "../../model/status.js";

/** What one run, or one check, showed on a commit of the default branch. */
export interface Reading {
  commit: string;
  /** Null when it has said nothing: it is under way, or was lost. */
  status: Status | null;
}

export interface Turn {
  /** The first commit that failed. */
  commit: string;
  /** The one before it that was tested, which passed. */
  passed_on: string;
}

/**
 * Where an endpoint that fails now turned from PASS to FAIL. Null unless its readings, newest first,
 * single out one commit: each commit counts by its newest reading, so a failure that is being tried
 * again blames nothing yet, and a commit that once passed is never blamed.
 */
export function turnToFailure(readings: readonly Reading[]): Turn | null {
  const byCommit = new Map<string, Status | null>();
  for (const { commit, status } of readings) {
    if (!byCommit.has(commit)) {
      byCommit.set(commit, status);
    }
  }
  const commits = [...byCommit];
  const pass = commits.findIndex(([, status]) => status === "PASS" || status === "WARN");
  const [passed_on, before] = commits[pass] ?? [];
  const [commit, after] = commits[pass - 1] ?? [];
  if (commit === undefined || passed_on === undefined || before !== "PASS" || after !== "FAIL") {
    return null;
  }
  const oncePassed = readings.some((each) => each.commit === commit && each.status === "PASS");
  return oncePassed ? null : { commit, passed_on };
}
