import type { Operation } from "../../model/requests/operation.js";
import type { RequestState, TypedRequest } from "../../model/requests/request.js";
import { inline } from "../gate/inline.js";
import { code, text } from "../text.js";
import { operationDetail, operationSummary, postedText } from "./operation.js";

const STATE_WORDS: Record<RequestState, string> = {
  filed: "waits",
  waiting: "waits for an answer",
  approved: "is approved",
  done: "is done",
  failed: "was not carried out",
  denied: "is denied",
  expired: "has expired",
  refused: "is refused",
};

export function requestStanding({ request_id, state }: TypedRequest): string {
  return `Request ${code(request_id)} ${STATE_WORDS[state]}`;
}

export function requestMarker({ request_id }: TypedRequest): string {
  return `<!-- proofgate:request ${request_id} -->`;
}

/** A request has a comment of its own, which is never shortened as a card may be. */
export function requestComment(request: TypedRequest, operation: Operation): string {
  const { source, unit, reason, pull } = request;
  return [
    `**${requestStanding(request)}:** ${operationSummary(operation, unit)}.`,
    operationDetail(operation, pull),
    `Asked by ${text(source)}${reason === null ? "." : `, whose reason is: ${text(reason)}`}`,
    request.state === "waiting" ? howToAnswer(request, operation) : ending(request),
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** The comment or the issue's body that an approved request posts. */
export function requestedPost(request: TypedRequest, body: string): string {
  const { request_id, unit, source, answered_by } = request;
  const origin = `From ${text(source)}, by request ${code(request_id)} on #${unit}, which ${text(answered_by ?? "")} approved.`;
  return [postedText(body), origin].filter(Boolean).join("\n\n");
}

export function deadlineOf({ expires_at }: TypedRequest): string {
  return `${expires_at.slice(0, 16).replace("T", " ")} UTC`;
}

function howToAnswer(request: TypedRequest, { type }: Operation): string {
  const { request_id } = request;
  return [
    `With write access, comment ${code(`/approve ${request_id}`)} to have exactly this done once, or ${code(`/reject ${request_id}`)}.`,
    type === "merge_pull" &&
      "That is no approval of the change: the gate must pass this commit first.",
    `With no answer by ${deadlineOf(request)}, it is denied.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function ending({ state, answered_by, outcome }: TypedRequest): string {
  const verb = state === "denied" ? "Denied" : "Approved";
  const answer = answered_by === null ? "" : `${verb} by ${text(answered_by)}.`;
  return [answer, inline(outcome ?? "", true)].filter(Boolean).join(" ");
}
