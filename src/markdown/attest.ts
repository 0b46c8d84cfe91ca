import type { Gap } from "../model/field.js";
import { value, values } from "./gate/inline.js";

/* Why `/evidence`, `/drift` or `/checkin` is refused. Each is one line of Markdown. */

export function evidenceGapsReply(gaps: readonly Gap[]): string {
  const fields = values(gaps.map(({ field }) => `${field}:`));
  return `It needs a real answer for ${fields} on the lines under it. Comment it again with Objective, Decision or status, Next pointer and Trace links.`;
}

export function unknownIdReply(kind: string, typed: string, known: readonly string[]): string {
  const problem =
    typed === "" ? `It must name the ${kind}.` : `${value(typed)} is no ${kind} here.`;
  return known.length === 0
    ? `${problem} There is none.`
    : `${problem} Name one of ${values(known)}.`;
}

export function machineCheckedReply(endpointId: string): string {
  return `A machine checks ${value(endpointId)}, and nobody's word stands in for that.`;
}

export function noRunbookReply(endpointId: string): string {
  return `${value(endpointId)} has no runbook that could mislead: add \`runbook_refs\` to it first.`;
}

export function driftReply(endpointId: string, packet: number, hasFiles: boolean): string {
  const until = hasFiles ? "its runbook changes" : "that packet is closed";
  return `Opened debug packet #${packet}. ${value(endpointId)} is FAIL on the frontier until ${until}.`;
}
