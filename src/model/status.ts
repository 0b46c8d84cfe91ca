import { z } from "zod";

export const statusSchema = z.enum(["PASS", "WARN", "FAIL"]);
export type Status = z.infer<typeof statusSchema>;

export const WORST_FIRST: readonly Status[] = ["FAIL", "WARN", "PASS"];

export interface StatusRow {
  status: Exclude<Status, "PASS">;
  /** `unless_allow_warn` is weak evidence, which an endpoint may choose to accept. */
  holds_merge: "always" | "unless_allow_warn" | "never";
}

const FAILURE: StatusRow = { status: "FAIL", holds_merge: "always" };
const FRONTIER_FAILURE: StatusRow = { status: "FAIL", holds_merge: "never" };
const WEAK: StatusRow = { status: "WARN", holds_merge: "unless_allow_warn" };
const UNPROVEN: StatusRow = { status: "WARN", holds_merge: "always" };
const NOTICE: StatusRow = { status: "WARN", holds_merge: "never" };

export const STATUS_ROWS = {
  check_failed: FAILURE,
  timeout: FAILURE,
  not_runnable: FAILURE,
  artifact_missing: FAILURE,
  content_invalid: FAILURE,
  critical_unproven: FRONTIER_FAILURE,
  runbook_drift: FRONTIER_FAILURE,
  artifact_empty: WEAK,
  check_warned: WEAK,
  artifact_not_fresh: WEAK,
  no_evidence: UNPROVEN,
  stale: UNPROVEN,
  runbook_missing: NOTICE,
  prerequisite_missing: NOTICE,
  optional_artifact_missing: NOTICE,
} as const satisfies Record<string, StatusRow>;

export type StatusReasonCode = keyof typeof STATUS_ROWS;

export const statusReasonSchema = z.object({
  // Object.keys forgets the names of the keys.
  code: z.enum(Object.keys(STATUS_ROWS) as StatusReasonCode[]),
  message: z.string(),
});
export type StatusReason = z.infer<typeof statusReasonSchema>;

export function worstStatus(statuses: readonly Status[]): Status {
  if (statuses.includes("FAIL")) {
    return "FAIL";
  }
  return statuses.includes("WARN") ? "WARN" : "PASS";
}

export function statusOfReasons(reasons: readonly StatusReason[]): Status {
  return worstStatus(reasons.map(({ code }) => STATUS_ROWS[code].status));
}

export function holdsMerge(code: StatusReasonCode, allowWarn: boolean): boolean {
  const { holds_merge } = STATUS_ROWS[code];
  return holds_merge === "always" || (holds_merge === "unless_allow_warn" && !allowWarn);
}
