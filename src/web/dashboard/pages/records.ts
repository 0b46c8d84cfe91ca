import { html } from "hono/html";
import type { JudgedRecord } from "../../../model/records/record.js";
import type { Html } from "../../page.js";
import type { Page } from "../layout.js";
import { bullets, card, empty, facts, notice, split } from "../parts/blocks.js";
import { pill, toneOf } from "../parts/pill.js";
import { table } from "../parts/table.js";
import { type Content, code, dotted, inline, link, outLink, relativeTime } from "../parts/text.js";
import { pathIn, withQuery } from "../paths.js";

interface RecordList {
  records: JudgedRecord[];
  kind: string | undefined;
  pages: Content;
}

const HEADINGS = ["Verdict", "Record", "Kind", "Follow-up", "Filed"];

export function recordsPage(list: RecordList, repository: string, now: string): Page {
  const { records, kind, pages } = list;
  const all = pathIn(repository, "records");
  const cells = records.map((record) => [
    pill(record.verdict),
    [
      link(nameOf(record), pathIn(repository, "records", record.number)),
      record.reasons[0] && html`<p><small>${inline(record.reasons[0].message)}</small></p>`,
    ],
    link(record.kind, withQuery(all, { kind: record.kind })),
    followUp(record) ?? "–",
    relativeTime(record.created_at, now),
  ]);
  const advice = "No record here. An issue becomes one with a `record:KIND` label.";
  return {
    title: "Records",
    tab: "records",
    lead:
      kind === undefined
        ? "Judgments other than merges, checked by the same verifier."
        : link("Show all records", all),
    content: card(
      kind ?? "Newest first",
      cells.length === 0 ? empty(advice) : table("Records", HEADINGS, cells),
      pages,
    ),
  };
}

export function recordPage(record: JudgedRecord, repository: string, now: string): Page {
  const { verdict, reasons, gaps } = record;
  const lines = reasons.map(({ message }) => html`<p>${inline(message)}</p>`);
  const next = reasons[0] && html`<p><strong>Next:</strong> ${inline(reasons[0].next_step)}</p>`;
  const questions = gaps.map(({ field, question }) => html`<strong>${field}:</strong> ${question}`);
  const standing = facts({
    Lane: record.lane,
    "Approved by": record.approved_by.join(", "),
    "Follow-up": record.follow_up_held ? inline("waits for an `/approve`") : followUp(record),
    Filed: relativeTime(record.created_at, now),
    Digest: code(record.digest),
    Ledger: link(`entry ${record.entry}`, pathIn(repository, "decisions", record.entry)),
  });
  const state = record.open ? "open" : "closed";
  return {
    title: nameOf(record),
    tab: "records",
    lead: html`${dotted(code(record.kind), state, outLink("Open on GitHub", record.url))}`,
    content: html`${notice(toneOf(verdict), [html`<h2>${verdict}</h2>`, lines, next])}
    ${split(
      [gaps.length > 0 && card("Questions", bullets(questions)), answers(record)],
      card("Standing", standing),
    )}`,
  };
}

function nameOf({ number, title }: JudgedRecord): string {
  return `#${number} ${title ?? "A record about a person"}`;
}

function followUp({ follow_up }: JudgedRecord): Content {
  return follow_up && outLink(`#${follow_up.number}, due ${follow_up.due_on}`, follow_up.url);
}

function answers({ confidential, fields }: JudgedRecord): Html {
  if (confidential) {
    return card("What it says", empty("Proofgate stores none of its words. Read it on GitHub."));
  }
  const named = fields.map(({ name, value }) => [
    name,
    value.split("\n").map((line) => html`<div>${line}</div>`),
  ]);
  const said = named.length === 0 ? empty("Nothing yet.") : facts(Object.fromEntries(named));
  return card("What it says", said);
}
