import { html } from "hono/html";
import { sameName } from "../access.js";
import { found } from "../errors.js";
import { type Call, numberParam, param } from "../http/context.js";
import type { Hub } from "../hub.js";
import {
  chosenOption,
  type Field,
  type Item,
  liveProjects,
  type Option,
  type Project,
  projectPath,
  type StatusUpdate,
} from "../projects/project.js";
import type { Repository } from "../state.js";
import { conversationPath } from "./conversation.js";
import type { Page } from "./layout.js";
import { count, type Html, list, markdown, time, words } from "./parts.js";
import { type Redirect, respond, type Visit } from "./routing.js";

/** They share their roots with routes of the API, which on GitHub has a host of its own. */
export const BOARD_PAGES = ["/orgs/:login/projects/:number", "/users/:login/projects/:number"];

const STATUS_COLORS: Record<string, string> = {
  ON_TRACK: "GREEN",
  AT_RISK: "YELLOW",
  OFF_TRACK: "RED",
  COMPLETE: "PURPLE",
};

function linkedTo(hub: Hub, repo: Repository): Project[] {
  return liveProjects(hub).filter(({ repositories }) => repositories.has(repo));
}

export function boardRows(hub: Hub, repo: Repository): Html[] {
  return linkedTo(hub, repo).map((project) => {
    const newest = project.statusUpdates.at(-1);
    return html`<span class="grow"><a class="title" href="${projectPath(project)}">${project.title}</a>
      <span class="muted">#${project.number} · ${count(shown(project).length, "item")}</span></span>
      ${newest && statusTag(newest)}`;
  });
}

export function boardsPage({ hub, repo }: Visit): Page | Redirect {
  const [only, ...others] = linkedTo(hub, repo);
  if (only && others.length === 0) {
    return { location: projectPath(only) };
  }
  const body = list("Boards", boardRows(hub, repo), "No board is linked to this repository.");
  return { title: "Boards", tab: "Board", body };
}

export function serveBoard(c: Call): Promise<Response> {
  const hub = c.get("hub");
  const project = found(
    liveProjects(hub).find(
      ({ owner, number }) =>
        sameName(owner.login, param(c, "login")) && number === numberParam(c, "number"),
    ),
  );
  const repo = found([...project.repositories][0] ?? hub.state.repositories[0]);
  const [newest, ...earlier] = project.statusUpdates.toReversed();
  const archived = project.items.length - shown(project).length;
  const body = html`<h1>${project.title} <span class="muted">#${project.number}</span></h1>
    <p class="subtitle">${project.closed && html`<span class="state plain">Closed</span>`}
      ${count(shown(project).length, "item")}${archived > 0 && `, and ${archived} archived`} ${project.shortDescription}</p>
    ${newest && statusBox(repo, newest)} ${itemTable(repo, project)}
    ${earlier.length > 0 && html`<details><summary>${count(earlier.length, "earlier status update")}</summary>${earlier.map((update) => statusBox(repo, update))}</details>`}`;
  return respond(c, repo, { title: project.title, tab: "Board", body });
}

function shown(project: Project): Item[] {
  return project.items.filter(({ archived }) => !archived);
}

function optionTag({ name, color, description }: Omit<Option, "id">): Html {
  return html`<span class="option hue-${color.toLowerCase()}" title="${description}">${name}</span>`;
}

function statusTag({ status }: StatusUpdate): Html | null {
  return status === null
    ? null
    : optionTag({ name: words(status), color: STATUS_COLORS[status] ?? "GRAY", description: "" });
}

function statusBox(repo: Repository, update: StatusUpdate): Html {
  return html`<section class="box">
    <header>${statusTag(update)} <span class="muted">${update.creator.login} · ${time(update.createdAt)}</span></header>
    <div class="body">${markdown(repo, update.body ?? "")}</div>
  </section>`;
}

/** In the order of the selects' options, from left to right. An item with no value comes last. */
function sorted(items: Item[], fields: Field[]): Item[] {
  const rank = (item: Item, field: Field): number => {
    const option = chosenOption(item, field);
    return option ? field.options.indexOf(option) : field.options.length;
  };
  return items.toSorted(
    (a, b) => fields.map((field) => rank(a, field) - rank(b, field)).find(Boolean) ?? 0,
  );
}

/** There are no saved views: drafts come before issues, under the fields that are in use. */
function itemTable(repo: Repository, project: Project): Html {
  const items = shown(project);
  const fields = project.fields
    .filter((field) => !field.builtIn || items.some(({ values }) => values.has(field)))
    .sort((a, b) => Number(a.builtIn) - Number(b.builtIn));
  const groups = Object.entries({ draft: "Drafts", linked: "Issues" }).map(([kind, heading]) => {
    const group = items.filter(({ content }) => content.kind === kind);
    const rows = sorted(group, fields).map(
      (item) =>
        html`<tr><td class="name">${titleCell(repo, item)}</td>${fields.map((field) => html`<td>${valueCell(item, field)}</td>`)}</tr>`,
    );
    return (
      rows.length > 0 &&
      html`<tbody><tr><th colspan="${fields.length + 1}">${heading} <span class="tag">${rows.length}</span></th></tr>${rows}</tbody>`
    );
  });
  return html`<section class="box board"><table>
    <thead><tr><th>Title</th>${fields.map(({ name }) => html`<th>${name}</th>`)}</tr></thead>${groups}
  </table></section>`;
}

function titleCell(repo: Repository, { content }: Item): Html {
  if (content.kind === "draft") {
    return html`<details><summary>${content.title}</summary>${markdown(repo, content.body)}</details>`;
  }
  const { issue } = content;
  return html`<a href="${conversationPath(content.repo, issue)}">${issue.title}</a> <span class="muted">#${issue.number}</span>`;
}

function valueCell(item: Item, field: Field): Html {
  const option = chosenOption(item, field);
  const value = item.values.get(field);
  if (option) {
    return optionTag(option);
  }
  return field.dataType === "DATE" ? html`<time>${value}</time>` : html`${value}`;
}
