import { PACKET_CONTRACT } from "../../rules/packet/contract.js";
import { cutMarkdown } from "../fit.js";
import { LIST_MARKER } from "../source/items.js";
import { fieldNamed, labelOn } from "../source/labels.js";
import { CODE_SPAN, scanLines } from "../source/lines.js";
import { code, codeBlock, spacedText } from "../text.js";

const FIELD_BYTES = 3_000;
const SPAN_OR_URL = new RegExp(`${CODE_SPAN.source}|https?://[^\\s\`<>()]+`, "g");

/** Someone's answer, for the App to post in a packet: lists and code stay, all else is text. */
export function inertAnswer(markdown: string): string {
  const blocks: string[] = [];
  let pendingCode: string[] = [];
  const flushCode = (): void => {
    if (pendingCode.length > 0) {
      blocks.push(codeBlock(pendingCode.join("\n")));
    }
    pendingCode = [];
  };
  for (const line of scanLines(markdown)) {
    if (line.kind === "code") {
      pendingCode.push(line.text);
      continue;
    }
    flushCode();
    if (line.kind !== "fence") {
      blocks.push(inertLine(line.text));
    }
  }
  flushCode();
  return cutMarkdown(blocks.join("\n").replace(/^\n+/, ""), FIELD_BYTES).trimEnd();
}

/** One line, which `readPacket` will not take for the start of a field. */
function inertLine(line: string): string {
  const bullet = LIST_MARKER.exec(line)?.[0] ?? "";
  // A lone dash would underline the line above, and make it a heading.
  const marker = bullet === line ? "" : bullet;
  const inert = marker.replace(/\s/g, " ") + inertPhrase(line.slice(marker.length));
  const label = labelOn(inert);
  const isField = label !== null && fieldNamed(label.name, PACKET_CONTRACT) !== undefined;
  return isField ? inert.replace(/[:：]/, "\\:") : inert;
}

/** An address goes into a code span, where it can be copied but links nothing. */
function inertPhrase(phrase: string): string {
  const pieces: string[] = [];
  let from = 0;
  for (const match of phrase.matchAll(SPAN_OR_URL)) {
    pieces.push(spacedText(phrase.slice(from, match.index)) || " ", code(match[2] ?? match[0]));
    from = match.index + match[0].length;
  }
  return [...pieces, spacedText(phrase.slice(from))].join("").trim();
}
