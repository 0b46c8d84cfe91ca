import type { FailedSchedule } from "../../model/frontier.js";
import type { OpRun } from "../../model/op-run.js";

/** Nobody waits for a scheduled run, so the frontier is where its failure is heard of. */
export function failureOf(run: OpRun): FailedSchedule[] {
  const { op_id, result, ended_at, next_pointer, steps, acceptance_results } = run;
  if (result !== "FAIL" || ended_at === null) {
    return [];
  }
  const failed = [...steps, ...acceptance_results].find(({ status }) => status === "FAIL");
  const why = failed ? `${failed.name}: ${failed.detail}` : "It reported nothing.";
  return [
    { op_id, at: ended_at, why, next_pointer, url: run.evidence_links[0]?.source_ref ?? null },
  ];
}

export function scheduleNotice({ op_id, why }: FailedSchedule): string {
  return `The scheduled operator ${op_id} failed on its last run. ${why}`;
}
