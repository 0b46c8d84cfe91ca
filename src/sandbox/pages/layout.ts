import { html, raw } from "hono/html";
import { fullName } from "../json/repository.js";
import type { Repository } from "../state.js";
import { type Html, pathOf } from "./parts.js";
import { STYLE } from "./style.js";

const TABS = {
  Overview: "",
  Issues: "/issues",
  "Pull requests": "/pulls",
  Actions: "/actions",
  Board: "/projects",
};

export interface Page {
  title: string;
  tab: keyof typeof TABS | null;
  body: Html;
  /** Reloads itself, because what it shows is under way. */
  live?: boolean;
}

export function layout(repo: Repository | null, page: Page): Html {
  return html`<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  ${page.live && html`<meta http-equiv="refresh" content="3">`}
  <title>${page.title} · Proofgate sandbox</title>
  <link rel="icon" href="data:,">
  <style>${raw(STYLE)}</style>
</head>
<body>
  <header class="top">
    <div>
      ${repo && html`<a href="${pathOf(repo)}"><strong>${fullName(repo)}</strong></a>`}
      <a class="tag end" href="/">Proofgate sandbox: a stand-in for GitHub</a>
    </div>
    <nav>${repo && tabs(repo, page)}</nav>
  </header>
  <main>${page.body}</main>
</body>
</html>`;
}

function tabs(repo: Repository, page: Page): Html[] {
  return Object.entries(TABS).map(
    ([name, path]) =>
      html`<a href="${pathOf(repo)}${path}" ${name === page.tab && html`aria-current="page"`}>${name}</a>`,
  );
}
