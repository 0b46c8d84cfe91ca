import { html } from "hono/html";
import { openPull } from "../domain/pulls.js";
import type { Scope } from "../hub.js";
import { conversationPath } from "./conversation.js";
import { type Fields, personPicker, refusalNotice } from "./forms.js";
import type { Page } from "./layout.js";
import { notice } from "./parts.js";
import type { Visit } from "./routing.js";

const TITLE = "New pull request";

export function newPullPage({ repo, refusal }: Visit): Page {
  const fields = refusal?.fields ?? {};
  const branches = repo.git
    .branches()
    .filter((name) => name !== repo.defaultBranch)
    .map((name) => html`<option ${name === fields.head && "selected"}>${name}</option>`);
  const form = html`<form class="box" method="post">
    <div class="body fields">
      <label>Branch to merge into ${repo.defaultBranch} <select name="head">${branches}</select></label>
      <label>Title <input name="title" value="${fields.title}" required></label>
      <label>Description <textarea name="body" rows="6" placeholder="Closes #1">${fields.body}</textarea></label>
    </div>
    <div class="row">${personPicker(repo, refusal, "author")} <button>Create</button></div>
  </form>`;
  const body = html`${refusalNotice(refusal)}
    <h1>${TITLE}</h1>
    ${branches.length > 0 ? form : notice("plain", "Push a branch first. The overview has the address to clone.")}`;
  return { title: TITLE, tab: "Pull requests", body };
}

export function submitNewPull(scope: Scope, { title = "", body = "", head = "" }: Fields): string {
  const base = scope.repo.defaultBranch;
  return conversationPath(scope.repo, openPull(scope, { title, body, head, base, draft: false }));
}
