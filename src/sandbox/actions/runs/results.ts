import type { JobRecord, Result } from "../job/records.js";
import type { Attempt } from "./run.js";

/** What a job's status functions answer, given the jobs that it needs. */
export function statusAfter(needs: JobRecord[], attempt: Attempt): Result {
  if (attempt.cancel.signal.aborted) {
    return "cancelled";
  }
  if (needs.some((job) => job.result === "failure")) {
    return "failure";
  }
  return needs.every((job) => job.result === "success") ? "success" : "skipped";
}

export function conclusionOf(attempt: Attempt): Result {
  if (attempt.cancel.signal.aborted) {
    return "cancelled";
  }
  const worstFirst: Result[] = ["failure", "cancelled", "success"];
  return (
    worstFirst.find((result) => attempt.jobs.some((job) => job.result === result)) ?? "skipped"
  );
}
