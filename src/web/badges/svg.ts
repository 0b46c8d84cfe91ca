import { html } from "hono/html";
import type { Status } from "../../model/status.js";
import type { Html } from "../page.js";

type Shown = Status | "inactive" | "not found";

const GREY = "#656d76";
const COLOURS: Record<Shown, string> = {
  PASS: "#1a7f37",
  WARN: "#9a6700",
  FAIL: "#cf222e",
  inactive: GREY,
  "not found": GREY,
};
const PADDING = 7;

export function badgeSvg(label: string, shown: Shown): Html {
  const left = widthOf(label) + 2 * PADDING;
  const right = widthOf(shown) + 2 * PADDING;
  const width = left + right;
  return html`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="20" role="img">
  <title>${label}: ${shown}</title>
  <clipPath id="round"><rect width="${width}" height="20" rx="3"/></clipPath>
  <g clip-path="url(#round)">
    <rect width="${left}" height="20" fill="#424a53"/>
    <rect x="${left}" width="${right}" height="20" fill="${COLOURS[shown]}"/>
  </g>
  <g fill="#fff" font-family="Verdana,DejaVu Sans,sans-serif" font-size="11">
    <text x="${PADDING}" y="14" textLength="${widthOf(label)}">${label}</text>
    <text x="${left + PADDING}" y="14" textLength="${widthOf(shown)}">${shown}</text>
  </g>
</svg>`;
}

/** An estimate, in pixels. `textLength` then fits the text to it, in whatever font. */
function widthOf(text: string): number {
  const narrow = text.match(/[fijlrtI .-]/g)?.length ?? 0;
  const wide = text.match(/[mwMW]/g)?.length ?? 0;
  return Math.round(text.length * 6.9 - narrow * 3 + wide * 3.5);
}
