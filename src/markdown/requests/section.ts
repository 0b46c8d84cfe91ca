import type { HandoffNote } from "../../model/requests/handoff.js";
import type { TypedRequest } from "../../model/requests/request.js";
import { bullets, inline } from "../gate/inline.js";
import { code, codeBlock, text } from "../text.js";
import { deadlineOf, requestStanding } from "./comment.js";
import { operationSummary } from "./operation.js";

/** For a unit's card. Empty when there is nothing to list. */
export function requestList(requests: readonly TypedRequest[]): string {
  return requests.length === 0 ? "" : `#### Requests\n\n${bullets(requests.map(requestLine))}`;
}

export function handoffList(notes: readonly HandoffNote[]): string {
  const blocks = notes.map(
    (note) => `From ${text(note.author)}, ${note.at.slice(0, 10)}:\n\n${codeBlock(note.text)}`,
  );
  return notes.length === 0 ? "" : ["#### Handoff notes", ...blocks].join("\n\n");
}

function requestLine(request: TypedRequest): string {
  const { operation, unit, line, state, outcome } = request;
  const what = operation === null ? code(line ?? "") : operationSummary(operation, unit);
  const then =
    state === "waiting"
      ? `Read its comment below, and answer by ${deadlineOf(request)}.`
      : inline(outcome ?? "", true);
  return `${requestStanding(request)}: ${what}. ${then}`.trimEnd();
}
