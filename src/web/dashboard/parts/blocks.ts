import { html } from "hono/html";
import type { Html } from "../../page.js";
import type { Tone } from "./pill.js";
import { type Content, inline } from "./text.js";

const LONGEST_DOCUMENT = 200_000;

export function card(heading: string, ...content: Content[]): Html {
  return html`<section class="card"><h2>${heading}</h2>${content}</section>`;
}

/** A wide column and a narrow one. */
export function split(wide: Content, narrow: Content): Html {
  return html`<div class="split"><div>${wide}</div><div>${narrow}</div></div>`;
}

/** Says what would be here, and how to get it. */
export function empty(advice: string): Html {
  return html`<p class="empty">${inline(advice)}</p>`;
}

export function notice(tone: Tone, content: Content): Html {
  return html`<div class="notice ${tone}">${content}</div>`;
}

export function rows(items: readonly Content[]): Html {
  return html`<ol class="rows">${items.map((item) => html`<li>${item}</li>`)}</ol>`;
}

/** Shows the first few, and folds the rest away. */
export function foldedRows(items: readonly Content[], shown: number): Content {
  const rest = items.slice(shown);
  return [
    rows(items.slice(0, shown)),
    rest.length > 0 && folded(`${rest.length} more`, rows(rest)),
  ];
}

export function unlisted(count: number): Content {
  return count > 0 && html`<p class="muted">And ${count} more.</p>`;
}

export function bullets(items: readonly Content[]): Content {
  return items.length > 0 && html`<ul>${items.map((item) => html`<li>${item}</li>`)}</ul>`;
}

/** Leaves out each that has no value. */
export function facts(named: Record<string, Content>): Html {
  const known = Object.entries(named).filter(([, value]) =>
    Array.isArray(value) ? value.length > 0 : value || value === 0,
  );
  return html`<dl class="facts">${known.map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>`;
}

export function tiles(counts: readonly [label: string, count: number, tone: Tone][]): Html {
  return html`<dl class="tiles">${counts.map(
    ([label, count, tone]) =>
      html`<div class="${count === 0 ? "plain" : tone}"><dt>${label}</dt><dd>${count}</dd></div>`,
  )}</dl>`;
}

export function folded(summary: string, content: Content): Html {
  return html`<details><summary>${summary}</summary>${content}</details>`;
}

export function jsonBlock(value: unknown): Html {
  const text = JSON.stringify(value, null, 2);
  const rest = text.length > LONGEST_DOCUMENT && "\n… The ledger's export has the rest.";
  return html`<pre>${text.slice(0, LONGEST_DOCUMENT)}${rest}</pre>`;
}

/** Each address is null where there is no such page. */
export function pager(newest: string | null, older: string | null): Content {
  return (
    (newest ?? older) &&
    html`<nav class="line actions" aria-label="Pages">
      ${newest && html`<a class="button" href="${newest}">Newest</a>`}
      ${older && html`<a class="button" href="${older}" rel="next">Older</a>`}
    </nav>`
  );
}
