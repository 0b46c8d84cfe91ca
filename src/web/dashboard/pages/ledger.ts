import { html } from "hono/html";
import type { LedgerEntry, LedgerHead } from "../../../model/ledger.js";
import type { AuditReport } from "../../../rules/ledger/audit.js";
import { counted } from "../../../rules/status/wording.js";
import type { Html } from "../../page.js";
import type { Page } from "../layout.js";
import { card, empty, notice } from "../parts/blocks.js";
import { pill } from "../parts/pill.js";
import { table } from "../parts/table.js";
import { type Content, clockTime, code, codes, inline, link, subjectLabel } from "../parts/text.js";
import { ENTRY_KINDS, kindLabel } from "../parts/timeline.js";
import { pathIn, withQuery } from "../paths.js";

const MOST_MISMATCHES = 100;

type Filter = { subject?: string; kind?: string };

interface EntryList {
  entries: LedgerEntry[];
  head: LedgerHead | null;
  filter: Filter;
  pages: Content;
}

export function ledgerPage({ entries, head, filter, pages }: EntryList, repository: string): Page {
  const frame = { title: "Ledger", tab: "ledger" } as const;
  if (head === null) {
    const advice = "Open a pull request. Its first decision becomes the first entry here.";
    return { ...frame, content: card("No entries yet", empty(advice)) };
  }
  const path = pathIn(repository, "ledger");
  const cells = entries.map((entry) => [
    link(
      `${entry.sequence} · ${kindLabel(entry.kind)}`,
      pathIn(repository, "decisions", entry.sequence),
    ),
    link(subjectLabel(entry.subject), withQuery(path, { subject: entry.subject })),
    entry.verdict
      ? [pill(entry.verdict), " ", codes([...new Set(entry.reason_codes)].slice(0, 3))]
      : "–",
    entry.actor,
    clockTime(entry.at),
  ]);
  const list =
    cells.length === 0
      ? empty("No entry matches. A subject is written like `pull:12`, `issue:7` or `repository`.")
      : table("Entries", ["Entry", "Subject", "Verdict", "Actor", "Time"], cells);
  return {
    ...frame,
    lead: html`Every decision, command and run, in a chain that ends at entry ${head.sequence}: ${code(head.hash.slice(0, 16))}`,
    content: html`<p class="line actions">
        <a class="button" href="${path}/verify">Verify the chain</a>
        <a class="button" href="${pathIn(repository, "why")}">Trace a file</a>
        <a class="button" href="${path}/export.jsonl" download>Export as JSON Lines</a>
        <a class="button" href="${withQuery(`${path}/export.csv`, filter)}" download>Export as CSV</a>
      </p>
      ${card("Newest first", filterForm(path, filter), list, pages)}`,
  };
}

function filterForm(path: string, { subject, kind }: Filter): Html {
  const options = [...ENTRY_KINDS].map(
    ([value, label]) =>
      html`<option value="${value}" ${value === kind && "selected"}>${label}</option>`,
  );
  return html`<form class="fields" action="${path}" role="search">
    <label>Subject <input name="subject" value="${subject}" placeholder="pull:12" /></label>
    <label>Kind <select name="kind"><option value="">Any</option>${options}</select></label>
    <button>Filter</button>
    ${(subject ?? kind) && html`<a class="button" href="${path}">Clear</a>`}
  </form>`;
}

export function verificationPage({ entries, mismatches }: AuditReport, repository: string): Page {
  const cells = mismatches
    .slice(0, MOST_MISMATCHES)
    .map(({ sequence, problem, message }) => [sequence ?? "–", code(problem), message]);
  const outcome =
    mismatches.length === 0
      ? notice(
          "good",
          html`<h2>The chain is sound</h2><p>Every hash, link and digest holds, up to entry ${entries}.</p>`,
        )
      : [
          notice(
            "bad",
            html`<h2>The chain is broken</h2><p>${counted(mismatches.length, "fault")} found. Keep an export, and compare it with a backup.</p>`,
          ),
          card("What does not match", table("Mismatches", ["Entry", "Problem", "Meaning"], cells)),
        ];
  const proof =
    "This server has checked its own store. For proof that does not rest on it, export the ledger and run `proofgate ledger verify FILE --head HASH`, with the hash from the newest check run on GitHub.";
  return {
    title: "Ledger verification",
    tab: "ledger",
    lead: link("Back to the ledger", pathIn(repository, "ledger")),
    content: html`${outcome}${card("What this proves", html`<p>${inline(proof)}</p>`)}`,
  };
}
