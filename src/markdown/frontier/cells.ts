import type { EndpointStanding, FailedSchedule, Frontier, Move } from "../../model/frontier.js";
import type { Status } from "../../model/status.js";
import { ageOf } from "../../rules/frontier/days.js";
import { shortSha } from "../../rules/gate/words.js";
import { STATUS_MARKS } from "../status.js";
import { clip, code, link, text } from "../text.js";

/** The space does not break, so that a narrow column keeps the two on one line. */
export function statusCell(status: Status): string {
  return STATUS_MARKS[status].replace(" ", "\u00a0");
}

export function idCell(id: string): string {
  return code(clip(id, 60));
}

export function reasonCell(endpoint: EndpointStanding): string {
  return text(clip(endpoint.reasons[0]?.message ?? "", 160));
}

/** Its age, as a link to it. */
export function evidenceCell({ evidence }: EndpointStanding, frontier: Frontier): string {
  if (evidence === null) {
    return "none";
  }
  const age = ageOf(evidence.created_at, frontier.timestamp, frontier.timezone);
  return link(age, evidence.source_ref ?? "");
}

export function culprit({ broken_by }: EndpointStanding, { url }: Frontier): string {
  if (broken_by === null) {
    return "";
  }
  const { commit, pull } = broken_by;
  return pull === null
    ? `First failed at ${link(shortSha(commit), `${url}/commit/${commit}`)}.`
    : `Broken by #${pull}.`;
}

export function actionCell({ action, command, issue, unit }: Move): string {
  const packet = unit === null && issue !== null ? `#${issue}` : "";
  return [text(clip(action, 240)), command && code(command), packet].filter(Boolean).join(" ");
}

export function failedScheduleLine({ op_id, why, next_pointer, url }: FailedSchedule): string {
  const next = next_pointer && `Next: ${text(clip(next_pointer, 200))}`;
  const parts = [`${idCell(op_id)}: ${text(clip(why, 240))}`, url && `(${link("run", url)})`, next];
  return parts.filter(Boolean).join(" ");
}
