import type { Context } from "hono";
import { html } from "hono/html";
import type { Html } from "../page.js";
import { csrfField } from "../session/csrf.js";
import type { SignedIn } from "../session/guard.js";
import { assetPath } from "./assets.js";
import { pathIn } from "./paths.js";

const SITE_TABS = {
  portfolio: ["Portfolio", "/"],
  operations: ["Operations", "/operations"],
  tokens: ["Tokens", "/tokens"],
} as const;

interface Tab {
  name: string;
  label: string;
}

const REPOSITORY_TABS: readonly Tab[] = [
  { name: "overview", label: "Overview" },
  { name: "runs", label: "Runs" },
  { name: "ledger", label: "Ledger" },
  { name: "policy", label: "Policy" },
  { name: "badges", label: "Badges" },
];

interface FramedRepository {
  full_name: string;
  /** Those of the features that it uses. */
  tabs?: readonly Tab[];
}

export interface Frame {
  title: string;
  /** The line under the title. */
  lead?: Html | string;
  repository?: FramedRepository;
  /** The name of the tab that is current. */
  tab?: string;
}

/** A page before it is put in its frame. */
export interface Page extends Frame {
  content: Html;
}

export function layout(context: Context<SignedIn>, frame: Frame, content: Html): Html {
  const { title, lead, repository, tab } = frame;
  const names = new Set([title, repository?.full_name ?? title, "Proofgate"]);
  const tabs = Object.entries(SITE_TABS).map(([name, [label, path]]) =>
    tabLink(label, path, name === tab),
  );
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${[...names].join(" · ")}</title>
        <link rel="stylesheet" href="${assetPath("dashboard.css")}" />
        <link rel="icon" href="${assetPath("icon.svg")}" />
      </head>
      <body>
        <header>
          <a class="skip" href="#content">Skip to the content</a>
          <div class="bar">
            <a class="brand" href="/"><img src="${assetPath("icon.svg")}" alt="" width="24" height="24" />Proofgate</a>
            <nav aria-label="Site">${tabs}</nav>
            <form method="post" action="/sign-out">
              ${csrfField(context)}<span class="muted">${context.get("viewer").name}</span>
              <button>Sign out</button>
            </form>
          </div>
          ${repository && repositoryBar(repository, tab)}
        </header>
        <main id="content">
          <div class="heading"><h1>${title}</h1>${lead && html`<p class="lead">${lead}</p>`}</div>
          ${content}
        </main>
      </body>
    </html>`;
}

function repositoryBar(repository: FramedRepository, tab: Frame["tab"]): Html {
  const fullName = repository.full_name;
  const tabs = [...REPOSITORY_TABS, ...(repository.tabs ?? [])].map(({ name, label }) =>
    tabLink(label, name === "overview" ? pathIn(fullName) : pathIn(fullName, name), name === tab),
  );
  return html`<div class="bar"><strong>${fullName}</strong><nav aria-label="Repository">${tabs}</nav></div>`;
}

function tabLink(label: string, path: string, isCurrent: boolean): Html {
  return html`<a href="${path}" ${isCurrent && html`aria-current="page"`}>${label}</a>`;
}
