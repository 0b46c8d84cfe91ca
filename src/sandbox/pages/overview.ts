import { html } from "hono/html";
import { actionsOf } from "../actions/actions.js";
import type { Hub } from "../hub.js";
import { fullName } from "../json/repository.js";
import type { Account, Issue, Pull, Repository } from "../state.js";
import { boardRows } from "./board.js";
import { folderView } from "./code.js";
import { conversationPath, labelTag, stateOf } from "./conversation.js";
import type { Page } from "./layout.js";
import { count, type Html, list, pathOf, person } from "./parts.js";
import type { Visit } from "./routing.js";
import { runRow } from "./workflow-run.js";

const ROWS_ON_OVERVIEW = 10;

export function overviewPage({ hub, repo }: Visit): Page {
  const tip = repo.git.branch(repo.defaultBranch);
  const boards = boardRows(hub, repo);
  const remote = `http://author@${new URL(hub.origin).host}${pathOf(repo)}.git`;
  const body = html`<p class="muted">To make a change: <code>git clone ${remote}</code></p>
    ${pinnedList(repo)} ${boards.length > 0 && list("Boards", boards, "")}
    ${issueList(repo, ROWS_ON_OVERVIEW)} ${pullList(repo, ROWS_ON_OVERVIEW)}
    ${runList(hub, repo, ROWS_ON_OVERVIEW)} ${tip && folderView(repo, tip, "")}`;
  return { title: fullName(repo), tab: "Overview", body };
}

export function issuesPage({ repo }: Visit): Page {
  return { title: "Issues", tab: "Issues", body: html`${pinnedList(repo)} ${issueList(repo)}` };
}

export function pullsPage({ repo }: Visit): Page {
  return { title: "Pull requests", tab: "Pull requests", body: pullList(repo) };
}

export function runsPage({ hub, repo }: Visit): Page {
  return { title: "Workflow runs", tab: "Actions", body: runList(hub, repo) };
}

export function accountPage(hub: Hub, account: Account): Page {
  const rows = hub.state.repositories
    .filter((repo) =>
      account.type === "Bot"
        ? repo.installed
        : repo.owner === account || repo.collaborators.has(account),
    )
    .map(
      (repo) => html`<a class="grow" href="${pathOf(repo)}">${fullName(repo)}</a>
        <span class="muted">${repo.collaborators.get(account)}</span>`,
    );
  const body = html`<h1>${person(account.login)}</h1>${list("Repositories", rows, "None.")}`;
  return { title: account.login, tab: null, body };
}

function pinnedList(repo: Repository): Html | null {
  const rows = repo.pins.map(({ issue }) => conversationRow(repo, issue));
  return rows.length === 0 ? null : list("📌 Pinned issues", rows, "");
}

function issueList(repo: Repository, limit?: number): Html {
  const title = html`Issues · <a href="${pathOf(repo)}/issues/new">New issue</a>`;
  return list(title, conversationRows(repo, "issue", limit), "No issues yet.");
}

function pullList(repo: Repository, limit?: number): Html {
  const title = html`Pull requests · <a href="${pathOf(repo)}/compare">New pull request</a>`;
  return list(title, conversationRows(repo, "pull", limit), "No pull requests yet.");
}

function runList(hub: Hub, repo: Repository, limit?: number): Html {
  const rows = actionsOf(hub).runs(repo).slice(0, limit).map(runRow);
  return list("Workflow runs", rows, "No runs yet.");
}

/** Open ones first, and then the newest. */
function conversationRows(repo: Repository, kind: "issue" | "pull", limit?: number): Html[] {
  return [...repo.issues.values()]
    .filter((item) => item.kind === kind)
    .sort((a, b) => Number(b.state === "open") - Number(a.state === "open") || b.number - a.number)
    .slice(0, limit)
    .map((item) => conversationRow(repo, item));
}

function conversationRow(repo: Repository, item: Issue | Pull): Html {
  const { name, tone } = stateOf(item);
  return html`<span class="grow">
      <a class="title" href="${conversationPath(repo, item)}">${item.title}</a>${item.labels.map(labelTag)}<br>
      <span class="muted">#${item.number} by ${item.author.login} · ${count(item.comments.length, "comment")}</span>
    </span>
    <span class="state ${tone}">${name}</span>`;
}
