import { html } from "hono/html";
import type { DecisionView, Moment } from "../../../app/views/decision.js";
import type { LedgerEntry } from "../../../model/ledger.js";
import type { Html } from "../../page.js";
import type { Page } from "../layout.js";
import { card, empty, facts, folded, jsonBlock, notice, split } from "../parts/blocks.js";
import { pill, toneOf } from "../parts/pill.js";
import {
  type Content,
  clockTime,
  code,
  codes,
  dotted,
  link,
  outLink,
  relativeTime,
  subjectLabel,
} from "../parts/text.js";
import { entryTimeline, kindLabel } from "../parts/timeline.js";
import { pathIn } from "../paths.js";
import { ruleList, verdictNotice } from "./explanation.js";

const WITHHELD = "It is not shown, since it may quote a record about a person.";

/** A decision, explained. Any other entry of the ledger shows what it recorded. */
export function decisionPage(view: DecisionView, repository: string, now: string): Page {
  const { entry, explanation, mismatch } = view.recorded;
  const pull = explanation?.pull;
  const grounds = explanation
    ? card(
        view.present ? "The rules, as they stood then" : "The rules",
        ruleList(explanation, view.present?.explanation ?? null, repository),
      )
    : card("What was recorded", view.input === null ? empty(WITHHELD) : jsonBlock(view.input));
  const columns = split(
    [
      grounds,
      entryCard(entry, explanation && folded("The recorded facts, whole", jsonBlock(view.input))),
    ],
    card("Timeline", entryTimeline(repository, view.timeline, entry.sequence)),
  );
  const about = dotted(
    `${kindLabel(entry.kind)}, ledger entry ${entry.sequence}`,
    explanation && ["into ", code(explanation.base_ref)],
    pull && outLink("Open on GitHub", pull.url),
  );
  return {
    title: pull ? `#${pull.number} ${pull.title}` : subjectLabel(entry.subject),
    tab: "ledger",
    lead: html`${about}`,
    content: html`${mismatch && notice("bad", `This entry does not replay. ${mismatch}`)}
      ${thenAndNow(view, repository, now)}${columns}`,
  };
}

function thenAndNow({ recorded, present }: DecisionView, repository: string, now: string): Content {
  const decided = ({ entry }: Moment): Html => relativeTime(entry.at, now);
  if (present === null) {
    return momentNotice(recorded, ["The latest decision, made ", decided(recorded)]);
  }
  const latest = link("see its rules", pathIn(repository, "decisions", present.entry.sequence));
  return html`<div class="pair">
    ${momentNotice(recorded, [html`<strong>Then</strong>, `, decided(recorded)])}
    ${momentNotice(present, [html`<strong>Now</strong>, since `, decided(present), " · ", latest])}
  </div>`;
}

function momentNotice({ entry: { verdict }, explanation }: Moment, when: Content): Content {
  if (explanation) {
    return verdictNotice(explanation, when);
  }
  return verdict && notice(toneOf(verdict), html`<p><small>${when}</small></p><h2>${verdict}</h2>`);
}

function entryCard(entry: LedgerEntry, more: Content): Html {
  return card(
    "In the ledger",
    facts({
      Time: clockTime(entry.at),
      Actor: entry.actor,
      Verdict: entry.verdict && pill(entry.verdict),
      Reasons: codes(entry.reason_codes),
      Missing: entry.missing_fields.join(", "),
      Hash: code(entry.hash),
      Input: code(entry.input_digest),
      Policy: entry.policy_digest && code(entry.policy_digest),
      Verifier: `version ${entry.verifier_version}`,
    }),
    more,
  );
}
