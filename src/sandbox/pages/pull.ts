import { html } from "hono/html";
import { pullCommits, pullFiles } from "../domain/lookup.js";
import { mergeBlocker } from "../domain/merge-rules.js";
import type { Pull, Repository } from "../state.js";
import { checkRows } from "./checks.js";
import { commentForm, conversationPath, heading, timeline } from "./conversation.js";
import { changedFiles } from "./diff.js";
import { personPicker, type Refusal, refusalNotice } from "./forms.js";
import type { Page } from "./layout.js";
import { commitLink, count, type Html, icon, list } from "./parts.js";
import type { Visit } from "./routing.js";

export function pullPage({ c, repo, refusal }: Visit, pull: Pull): Page {
  const commits = pullCommits(repo, pull);
  const files = pullFiles(repo, pull);
  const path = conversationPath(repo, pull);
  const head =
    pull.head.repo === repo ? pull.head.ref : `${pull.head.repo.owner.login}:${pull.head.ref}`;
  const detail = html`<strong>${(pull.merge?.by ?? pull.author).login}</strong> ${pull.merge ? "merged" : "wants to merge"}
    <a href="${path}/commits">${count(commits.length, "commit")}</a> into <code>${pull.base.ref}</code> from <code>${head}</code>
    · <a href="${path}/files">${count(files.length, "file")} changed</a>`;

  const body =
    c.req.param("part") === undefined
      ? html`${timeline(repo, pull)} ${mergeBox(repo, pull, refusal)} ${commentForm(repo, pull, refusal)}`
      : html`<p><a href="${path}">← Conversation</a></p>
        ${list(
          "Commits",
          commits.map((sha) => commitRow(repo, sha)),
          "No commits.",
        )}
        ${list("Checks", checkRows(repo, pull.head.sha), "No checks.")}
        ${changedFiles(repo, pull.head.sha, files)}`;
  return {
    title: `${pull.title} #${pull.number}`,
    tab: "Pull requests",
    body: html`${refusalNotice(refusal)} ${heading(pull, detail)} ${body}`,
  };
}

function commitRow(repo: Repository, sha: string): Html {
  const { message } = repo.git.commit(sha);
  return html`<span class="grow">${message.split("\n")[0]}</span> ${commitLink(repo, sha)}`;
}

function mergeBox(repo: Repository, pull: Pull, refusal: Refusal | null): Html {
  const checks = checkRows(repo, pull.head.sha).map((row) => html`<div class="row">${row}</div>`);
  if (pull.state === "closed") {
    const outcome = pull.merge
      ? html`${icon("done", "merged")} <strong>Merged as</strong> ${commitLink(repo, pull.merge.sha)}`
      : html`${icon("plain", "closed")} <strong>Closed without merging</strong>`;
    return html`<section class="box toned ${pull.merge ? "done" : "plain"}" id="merge"><header>${outcome}</header>${checks}</section>`;
  }
  const blocker = mergeBlocker(repo, pull);
  const verdict =
    blocker === null
      ? html`${icon("good", "ready")} <strong>Ready to merge</strong>`
      : html`${icon("bad", "blocked")} <strong>Merging is blocked</strong> <span class="muted">${blocker.trim().replace("\n\n", ": ")}</span>`;
  return html`<form class="box toned ${blocker === null ? "good" : "bad"}" id="merge" method="post" action="${conversationPath(repo, pull)}">
    <header>${verdict}</header>
    ${checks}
    <div class="row">
      <input type="hidden" name="sha" value="${pull.head.sha}">
      ${personPicker(repo, refusal)}
      <button class="${blocker !== null && "quiet"}" name="do" value="merge">Squash and merge</button>
    </div>
  </form>`;
}
