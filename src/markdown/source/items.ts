import { scanLines } from "./lines.js";

export interface Item {
  /** On one line, with whatever is indented under it. */
  text: string;
  ticked: boolean;
}

export const LIST_MARKER = /^(\s*)(?:[-*+]|\d{1,9}[.)])(?:\s+|$)(?:\[([ xX])\](?:\s+|$))?/;
const TABLE_RULE = /^[|: -]+$/;

/**
 * The items of a list field. With no list in it, each line is one. A nested bullet is part of the
 * item above it, unless it has a tick box of its own.
 */
export function listItems(value: string): Item[] {
  const lines = scanLines(value).filter((line) => line.kind !== "fence" && line.text.trim() !== "");
  const listed = lines.filter((line) => line.inList);
  const items: Item[] = [];
  let margin = Number.POSITIVE_INFINITY;
  for (const line of listed.length > 0 ? listed : lines) {
    const [marker = "", indent = "", box] = LIST_MARKER.exec(line.text) ?? [];
    const content = line.text.slice(marker.length).trim();
    const isOuter = indent.length < margin + 2;
    const starts = line.kind === "prose" && marker !== "" && (isOuter || box !== undefined);
    const last = items.at(-1);
    if (last === undefined || starts || listed.length === 0) {
      items.push({ text: content, ticked: box?.toLowerCase() === "x" });
      margin = Math.min(margin, indent.length);
    } else {
      last.text += ` ${content}`;
    }
  }
  return items.filter((item) => item.text !== "");
}

/** The texts of a list's items, or a table's rows without its header. */
export function itemsOrRows(value: string): string[] {
  const items = listItems(value).map(({ text }) => text);
  const rule = items.findIndex((item) => item.includes("|") && TABLE_RULE.test(item));
  return items.slice(rule + 1);
}
