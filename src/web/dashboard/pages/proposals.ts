import { html } from "hono/html";
import type { ProposalsView } from "../../../app/views/proposals.js";
import { MAX_NOTE, type Proposal, type ProposalState } from "../../../model/proposals/proposal.js";
import { ACCEPTANCE_DAYS, tierAdvice } from "../../../rules/proposals/acceptance.js";
import type { Html } from "../../page.js";
import type { Page } from "../layout.js";
import { bullets, card, empty, facts, folded, foldedRows, unlisted } from "../parts/blocks.js";
import { pill, type Tone } from "../parts/pill.js";
import { table } from "../parts/table.js";
import { type Content, code, dotted, inline, outLink, relativeTime } from "../parts/text.js";

const IN_VIEW = 10;
const LISTED = 100;

/** Null for someone who may only read. */
type Form = { action: string; csrf: Html } | null;

const GROUPS: [heading: string, states: ProposalState[]][] = [
  ["Waiting for an answer", ["offered"]],
  ["Filed", ["accepted", "filed"]],
  ["Held back", ["held"]],
  ["Ended", ["done", "rejected", "expired"]],
];

const TONES: Partial<Record<ProposalState, Tone>> = {
  offered: "warn",
  accepted: "busy",
  filed: "busy",
  done: "good",
};

export function proposalsPage(view: ProposalsView, form: Form, now: string): Page {
  const cards = GROUPS.flatMap(([heading, states]) => {
    const own = view.proposals.filter(({ state }) => states.includes(state));
    const ordered = states.includes("done") ? own.toReversed() : own;
    const items = ordered.slice(0, LISTED).map((proposal) => item(proposal, form, now));
    return own.length === 0
      ? []
      : [card(heading, foldedRows(items, IN_VIEW), unlisted(own.length - LISTED))];
  });
  const nothing = card("Nothing to propose", empty("`proofgate propose` looks again at any time."));
  return {
    title: "Proposals",
    tab: "proposals",
    lead: "Work that the evidence suggests. A person decides.",
    content: html`${cards.length === 0 ? nothing : cards}${acceptanceCard(view)}`,
  };
}

function item(proposal: Proposal, form: Form, now: string): Html {
  const { id, family, state, severity, title, reasoning, held, note, unit, reported } = proposal;
  const time = proposal.decided_at ?? proposal.proposed_at;
  const about = dotted(
    family.replaceAll("_", " "),
    code(id),
    unit && outLink(`#${unit.number}`, unit.url),
    proposal.decided_by && `by ${proposal.decided_by}`,
    time && relativeTime(time, now),
  );
  return html`<div class="line">
      ${pill(state, TONES[state] ?? "plain")}${severity === "critical" && pill(severity, "bad")}
      <h3>${inline(title)}</h3><small>${about}</small>
    </div>
    <p>${family === "runtime_error" && reported && html`${code(reported.summary)} `}${inline(reasoning)}</p>
    ${held && html`<p class="muted">${inline(held.message)}</p>`}
    ${note && html`<p class="muted">Note: ${note}</p>`}
    ${folded("Objective and evidence", [grounds(proposal), state !== "offered" && buttons(proposal, form)])}
    ${state === "offered" && buttons(proposal, form)}`;
}

function grounds({ objective, next_pointer, evidence, reported }: Proposal): Html {
  return facts({
    Objective: inline(objective),
    "First step": inline(next_pointer),
    Evidence: bullets(evidence.map(({ text, url }) => outLink(inline(text), url))),
    Reported: reported?.detail && html`<pre>${reported.detail}</pre>`,
  });
}

function buttons({ id, state, unit }: Proposal, form: Form): Content {
  if (form === null || unit !== null || state === "accepted") {
    return null;
  }
  // Enter in the note sends the form's first button, so rejecting has a form of its own.
  const formOf = (fields: Html): Html =>
    html`<form class="line" method="post" action="${form.action}">
      ${form.csrf}<input type="hidden" name="id" value="${id}" />${fields}
    </form>`;
  const accept = html`<button class="primary" name="verdict" value="accept">File a unit</button>`;
  const reject = html`<button class="danger" name="verdict" value="reject">Reject</button>
    <input name="note" maxlength="${MAX_NOTE}" placeholder="Why? (optional)" aria-label="Why it is rejected" />`;
  return html`<div class="line actions">${formOf(accept)}${state !== "rejected" && formOf(reject)}</div>`;
}

function acceptanceCard({ acceptance }: ProposalsView): Content {
  const heading = `Answers in the last ${ACCEPTANCE_DAYS} days`;
  const rows = acceptance.map(({ family, accepted, answered, tier }) => [
    code(family),
    `${accepted} of ${answered}`,
    tier,
  ]);
  const advice = acceptance.flatMap((family) => tierAdvice(family) ?? []).map(inline);
  return (
    rows.length > 0 &&
    card(heading, table(heading, ["Family", "Accepted", "Tier"], rows), bullets(advice))
  );
}
