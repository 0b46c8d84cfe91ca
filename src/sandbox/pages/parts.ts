import { html, raw } from "hono/html";
import { encodePath } from "../json/git.js";
import { fullName } from "../json/repository.js";
import type { Repository } from "../state.js";
import { renderMarkdown } from "./markdown.js";

export type Html = ReturnType<typeof html>;
export type Tone = "good" | "bad" | "wait" | "done" | "plain";

const ICONS: Record<Tone, string> = { good: "✓", bad: "✕", wait: "•", done: "✓", plain: "–" };
const QUIET_CONCLUSIONS = ["neutral", "skipped", "cancelled", "stale"];

export function icon(tone: Tone, label: string): Html {
  return html`<span class="icon ${tone}" role="img" aria-label="${label}" title="${label}">${ICONS[tone]}</span>`;
}

/** The mark of a check, run, job or step. One that has no conclusion is under way. */
export function conclusionIcon(conclusion: string | null): Html {
  if (conclusion === null) {
    return icon("wait", "in progress");
  }
  if (QUIET_CONCLUSIONS.includes(conclusion)) {
    return icon("plain", conclusion);
  }
  return icon(conclusion === "success" ? "good" : "bad", conclusion);
}

export function words(name: string): string {
  return name.toLowerCase().replaceAll("_", " ");
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

export function person(login: string): Html {
  const bot = login.endsWith("[bot]");
  return html`<span class="avatar ${bot ? "bot" : ""}" aria-hidden="true">${login[0]}</span>
    <strong>${login.replace(/\[bot\]$/, "")}</strong>${bot && html` <span class="tag">bot</span>`}`;
}

export function time(iso: string): Html {
  return html`<time datetime="${iso}">${iso.slice(0, 16).replace("T", " ")} UTC</time>`;
}

export function commitLink(repo: Repository, sha: string): Html {
  return html`<a href="${pathOf(repo)}/commit/${sha}"><code>${sha.slice(0, 7)}</code></a>`;
}

/** A bordered list of rows, which says so when it has none. */
export function list(title: Html | string, rows: Html[], empty: string): Html {
  return html`<section class="box">
    <header><strong>${title}</strong></header>
    ${rows.map((row) => html`<div class="row">${row}</div>`)}
    ${rows.length === 0 && html`<div class="row muted">${empty}</div>`}
  </section>`;
}

export function notice(tone: Tone, text: string): Html {
  return html`<div class="notice ${tone}" role="alert">${text}</div>`;
}

export function pathOf(repo: Repository): string {
  return `/${fullName(repo)}`;
}

export function fileUrl(repo: Repository, commit: string, path: string): string {
  return `${pathOf(repo)}/blob/${commit}/${encodePath(path)}`;
}

export function markdown(repo: Repository, source: string, taskForm?: string): Html {
  return html`<div class="markdown">${raw(renderMarkdown(source, pathOf(repo), taskForm))}</div>`;
}
