import { html } from "hono/html";
import {
  operationFields,
  operationSummary,
  operationText,
} from "../../../markdown/requests/operation.js";
import type { RequestState, TypedRequest } from "../../../model/requests/request.js";
import type { Page } from "../layout.js";
import { bullets, card, empty, rows } from "../parts/blocks.js";
import { pill, type Tone } from "../parts/pill.js";
import { type Content, code, dotted, inline, link, relativeTime } from "../parts/text.js";
import { pathIn, withQuery } from "../paths.js";

const TONES: Record<RequestState, Tone> = {
  filed: "busy",
  waiting: "warn",
  approved: "busy",
  done: "good",
  failed: "bad",
  denied: "plain",
  expired: "plain",
  refused: "bad",
};

export function requestsPage(
  { requests, pages }: { requests: TypedRequest[]; pages: Content },
  repository: string,
  now: string,
): Page {
  const list =
    requests.length === 0
      ? empty(
          "No request yet. An agent files one in its result, through MCP or with `proofgate request`.",
        )
      : rows(requests.map((request) => requestRow(request, repository, now)));
  return {
    title: "Requests",
    tab: "requests",
    lead: "Writes that agents asked for. Each is answered by a comment on its unit, on GitHub.",
    content: card("Newest first", list, pages),
  };
}

function requestRow(request: TypedRequest, repository: string, now: string): Content {
  const { request_id, unit, state, operation, reason, answered_by, outcome } = request;
  const ledger = withQuery(pathIn(repository, "ledger"), { subject: `request:${request_id}` });
  const what = operation === null ? "a line that is not taken" : operationSummary(operation, unit);
  return html`<p>${pill(state, TONES[state])} ${link(code(request_id), ledger)} <strong>${what}</strong></p>
    ${detailOf(request)}
    ${reason !== null && html`<p>Reason: ${reason}</p>`}
    ${outcome !== null && html`<p>${inline(outcome)}</p>`}
    ${state === "waiting" && html`<p>Comment ${code(`/approve ${request_id}`)} or ${code(`/reject ${request_id}`)} on #${unit}. It expires ${relativeTime(request.expires_at, now)}.</p>`}
    <p class="muted">${dotted(
      link(`Unit #${unit}`, pathIn(repository, "units", unit)),
      `asked by ${request.source}`,
      relativeTime(request.filed_at, now),
      answered_by && `answered by ${answered_by}`,
    )}</p>`;
}

function detailOf({ operation, pull, line }: TypedRequest): Content {
  const text = operation === null ? line : operationText(operation);
  const fields = operation === null ? [] : operationFields(operation, pull);
  return [
    bullets(fields.map(([name, value]) => html`${name}: ${code(value)}`)),
    Boolean(text) && html`<pre>${text}</pre>`,
  ];
}
