import { html } from "hono/html";
import type { Html } from "../../page.js";

export type Tone = "good" | "warn" | "bad" | "busy" | "plain";

const WORDS: [Tone, string[]][] = [
  ["good", ["PASS", "ACCEPT", "passed", "met", "done", "on_track"]],
  ["warn", ["WARN", "DEGRADE", "weak", "stale", "missing", "not_authorized", "waiting", "lost"]],
  ["warn", ["overridden", "blocked", "unproven", "due", "overdue", "retrying", "flaky"]],
  ["bad", ["FAIL", "REJECT", "failed", "invalid", "broken", "catch_up", "parked"]],
  ["busy", ["running", "queued", "active", "open"]],
];

/** So that colour is never the only sign. */
const SIGNS: Record<Tone, string> = { good: "✓ ", warn: "! ", bad: "✕ ", busy: "● ", plain: "" };

/** Of a status, a verdict or a state. */
export function toneOf(word: string | null): Tone {
  return WORDS.find(([, words]) => word !== null && words.includes(word))?.[0] ?? "plain";
}

export function pill(word: string, tone: Tone = toneOf(word)): Html {
  const sign = html`<span aria-hidden="true">${SIGNS[tone]}</span>`;
  return html`<span class="pill ${tone}">${sign}${word.replaceAll("_", " ")}</span>`;
}
