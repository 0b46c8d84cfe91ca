import { MINUTE_MS } from "../../model/config/duration.js";
import { counted } from "../../rules/status/wording.js";
import { bullets } from "../gate/inline.js";
import { clip, code, details, text } from "../text.js";

const MAX_TITLE = 80;
const MAX_SENTENCE = 200;

/** How many lines of a list are in view. */
export const SHORT_LIST = 5;
/** How many more are in its fold. */
const FOLDED = 20;

export function duration(ms: number): string {
  const minutes = ms / MINUTE_MS;
  if (minutes < 1) {
    return "under a minute";
  }
  if (minutes < 120) {
    return counted(Math.round(minutes), "minute");
  }
  const hours = minutes / 60;
  return hours < 48 ? counted(Math.round(hours), "hour") : counted(Math.round(hours / 24), "day");
}

export function name(id: string): string {
  return code(clip(id, MAX_TITLE));
}

export function title(words: string): string {
  return text(clip(words, MAX_TITLE));
}

export function sentence(words: string): string {
  return text(clip(words, MAX_SENTENCE));
}

export function numbered(thread: { number: number; title: string }): string {
  return `#${thread.number} ${title(thread.title)}`;
}

/** A heading with its blocks, or nothing when they are all empty. */
export function section(heading: string, blocks: readonly string[]): string {
  const present = blocks.filter((block) => block !== "");
  return present.length === 0 ? "" : [`## ${heading}`, ...present].join("\n\n");
}

/** A list under a label: its first lines in view, and more in a fold. Nothing when it is empty. */
export function list<Item>(
  label: string,
  items: readonly Item[],
  lineOf: (item: Item) => string,
  folded = FOLDED,
): string {
  if (items.length === 0) {
    return "";
  }
  const lines = items.slice(0, SHORT_LIST + folded).map(lineOf);
  const omitted = items.length > lines.length ? [`and ${items.length - lines.length} more`] : [];
  const rest = bullets([...lines.slice(SHORT_LIST), ...omitted]);
  const fold = rest === "" ? [] : [details(`${items.length - SHORT_LIST} more`, rest)];
  const heading = `**${label}** (${items.length.toLocaleString("en")})`;
  return [heading, bullets(lines.slice(0, SHORT_LIST)), ...fold].join("\n\n");
}
