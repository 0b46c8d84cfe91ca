import type { Unread } from "../../model/doctor/facts.js";
import type { DoctorReport, Finding } from "../../model/doctor/report.js";

const WORST_FIRST = ["failed", "warning", "unchecked"] as const;

export const MEND_FIRST = "Deal with any other finding first, then run this again.";

export function ok(id: string, message: string): Finding {
  return { id, status: "ok", message, fix: null };
}

export function warning(id: string, message: string, fix: string): Finding {
  return { id, status: "warning", message, fix };
}

export function failed(id: string, message: string, fix: string): Finding {
  return { id, status: "failed", message, fix };
}

export function unchecked(id: string, message: string, fix: string): Finding {
  return { id, status: "unchecked", message, fix };
}

export function unanswered(id: string, what: string, { unread }: Unread): Finding {
  return unchecked(id, `${what} could not be read: ${unread}`, MEND_FIRST);
}

export function unlessAny(problems: Finding[], fine: Finding): Finding[] {
  return problems.length > 0 ? problems : [fine];
}

export function reportOf(
  { repository, app }: Pick<DoctorReport, "repository" | "app">,
  findings: Finding[],
): DoctorReport {
  const worst = WORST_FIRST.find((status) => findings.some((each) => each.status === status));
  return { repository, app, status: worst ?? "ok", findings };
}
