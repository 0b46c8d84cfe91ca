import { html } from "hono/html";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../model/config/duration.js";
import { shortSha } from "../../../rules/gate/words.js";
import { counted } from "../../../rules/status/wording.js";
import type { Html } from "../../page.js";

/** Whatever is not `Html` is escaped, and `null` and `false` show nothing. */
export type Content = Html | string | number | null | undefined | false | Content[];

const SPANS = [
  ["day", DAY_MS],
  ["hour", HOUR_MS],
  ["minute", MINUTE_MS],
] as const;

export function code(value: string): Html {
  return html`<code>${value}</code>`;
}

export function codes(values: readonly string[]): Html[] {
  return values.map((value) => html`${code(value)} `);
}

export function commit(sha: string): Html {
  return html`<code title="${sha}">${shortSha(sha)}</code>`;
}

/** Plain text whose literal values are in backticks. */
export function inline(text: string): Content {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? code(part) : part));
}

export function link(label: Content, path: string): Html {
  return html`<a href="${path}">${label}</a>`;
}

/** Users and other Apps supply some addresses, so only a web address becomes a link. */
export function outLink(label: Content, url: string | null): Content {
  return url !== null && /^https?:\/\//i.test(url) ? link(label, url) : label;
}

/** `2026-12-21 16:44`, in UTC. */
export function minuteOf(time: string): string {
  return time.slice(0, 16).replace("T", " ");
}

export function clockTime(time: string): Html {
  return html`<time datetime="${time}">${time.slice(0, 19).replace("T", " ")} UTC</time>`;
}

/** `3 hours ago`, `in 2 days`. */
export function relativeTime(time: string, now: string): Html {
  const span = spanBetween(time, now);
  return timeInWords(time, Date.parse(time) > Date.parse(now) ? `in ${span}` : `${span} ago`);
}

/** `for 3 days`. */
export function lasting(since: string, now: string): Html {
  return timeInWords(since, `for ${spanBetween(since, now)}`);
}

function timeInWords(time: string, words: string): Html {
  return html`<time datetime="${time}" title="${minuteOf(time)} UTC">${words}</time>`;
}

function spanBetween(one: string, other: string): string {
  const gap = Math.abs(Date.parse(one) - Date.parse(other));
  const unit = SPANS.find(([, length]) => gap >= length);
  return unit ? counted(Math.round(gap / unit[1]), unit[0]) : "a moment";
}

/** Those that are there, with a dot between them. */
export function dotted(...parts: Content[]): Content {
  return parts.filter(Boolean).map((part, index) => [index > 0 && " · ", part]);
}

/** A ledger's subject in words. */
export function subjectLabel(subject: string): string {
  const [kind = "", id = ""] = subject.split(":");
  const labels = new Map([
    ["pull", `Pull request #${id}`],
    ["issue", `Issue #${id}`],
    ["group", `Merge group ${shortSha(id)}`],
    ["note", `Note ${id}`],
    ["operator", "Operator run"],
    ["repository", "Default branch"],
  ]);
  return labels.get(kind) ?? subject;
}
