import { html } from "hono/html";
import type { LedgerEntry } from "../../../model/ledger.js";
import type { Html } from "../../page.js";
import { pathIn } from "../paths.js";
import { type Tone, toneOf } from "./pill.js";
import { type Content, clockTime, dotted } from "./text.js";

export const ENTRY_KINDS = new Map([
  ["decision", "Decision"],
  ["group_decision", "Merge group decision"],
  ["unit_decision", "Unit decision"],
  ["packet_decision", "Debug packet decision"],
  ["record_decision", "Record decision"],
  ["loop_decision", "Agent's next step"],
  ["handback_decision", "Agent's change"],
  ["errand_decision", "Plan or review asked for"],
  ["draft_decision", "Agent's plan"],
  ["review_decision", "Agent's review"],
  ["admission_decision", "Agent admission"],
  ["settlement", "Agent's run charged"],
  ["pause", "Agents paused"],
  ["resume", "Agents resumed"],
  ["request", "Request"],
  ["request_decision", "Answer to a request"],
  ["handoff", "Handoff note"],
  ["note_decision", "Note decision"],
  ["note_retired", "Note retired"],
  ["outcome_decision", "Outcome"],
  ["proposal_decision", "Proposals"],
  ["proposal_answer", "Answer to a proposal"],
  ["proposal_outcome", "Proposal carried out"],
  ["command", "Command"],
  ["override", "Override"],
  ["dispatch", "Run dispatched"],
  ["manifest", "Evidence verified"],
  ["tick", "Weekly tick"],
  ["tick_outcome", "Weekly tick carried out"],
]);

export interface Event {
  tone: Tone;
  what: Content;
  at: string;
  detail?: Content;
}

export function kindLabel(kind: string): string {
  return ENTRY_KINDS.get(kind) ?? kind;
}

export function timeline(events: readonly Event[]): Html {
  return html`<ol class="timeline">${events.map(
    ({ tone, what, at, detail }) =>
      html`<li class="${tone}">${what}<small>${dotted(clockTime(at), detail)}</small></li>`,
  )}</ol>`;
}

/** With no `current` entry, those about a pull request give its number. */
export function entryTimeline(
  repository: string,
  entries: readonly LedgerEntry[],
  current?: number,
): Html {
  return timeline(
    entries.map(({ sequence, kind, verdict, reason_codes: [reason], actor, at, subject }) => {
      const outcome = verdict
        ? `: ${verdict}${reason ? `, ${reason.replaceAll("_", " ")}` : ""}`
        : "";
      const about = current === undefined && subject.startsWith("pull:") && `#${subject.slice(5)} `;
      const here = sequence === current && html`aria-current="page"`;
      return {
        at,
        tone: toneOf(verdict),
        what: html`<a href="${pathIn(repository, "decisions", sequence)}" ${here}>${about}${kindLabel(kind)}${outcome}</a>`,
        detail: actor !== "proofgate" && actor,
      };
    }),
  );
}
