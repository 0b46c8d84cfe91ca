import { html } from "hono/html";
import type { Html } from "../../page.js";
import type { Content } from "./text.js";

/** At phone width each row becomes a block, in which `data-label` names each cell. */
export function table(
  label: string,
  headings: readonly string[],
  rows: readonly Content[][],
): Html {
  const cell = (content: Content, column: number): Html =>
    html`<td data-label="${headings[column]}"><div>${content}</div></td>`;
  return html`<table aria-label="${label}">
    <thead><tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead>
    <tbody>${rows.map((cells) => html`<tr>${cells.map(cell)}</tr>`)}</tbody>
  </table>`;
}
