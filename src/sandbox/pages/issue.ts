import { html } from "hono/html";
import { addComment } from "../domain/comments.js";
import { editIssue, openIssue } from "../domain/issues.js";
import { mergePull } from "../domain/merge.js";
import { submitReview } from "../domain/reviews.js";
import { found } from "../errors.js";
import { type Call, numberParam } from "../http/context.js";
import type { Scope } from "../hub.js";
import { commentForm, conversationPath, heading, timeline } from "./conversation.js";
import { type Fields, personPicker, refusalNotice } from "./forms.js";
import type { Page } from "./layout.js";
import { withTick } from "./markdown.js";
import { count } from "./parts.js";
import { pullPage } from "./pull.js";
import type { Visit } from "./routing.js";

/** As on GitHub, a number opens under `/issues` and `/pull` alike, whichever it is. */
export function conversationPage(visit: Visit): Page {
  const { c, repo, refusal } = visit;
  const item = found(repo.issues.get(numberParam(c, "number")));
  if (item.kind === "pull") {
    return pullPage(visit, item);
  }
  const detail = html`<strong>${item.author.login}</strong> opened this issue · ${count(item.comments.length, "comment")}`;
  return {
    title: `${item.title} #${item.number}`,
    tab: "Issues",
    body: html`${refusalNotice(refusal)} ${heading(item, detail)} ${timeline(repo, item)} ${commentForm(repo, item, refusal)}`,
  };
}

export function submitToConversation(scope: Scope, fields: Fields, c: Call): string {
  const item = found(scope.repo.issues.get(numberParam(c, "number")));
  const path = conversationPath(scope.repo, item);
  const body = fields.body ?? "";
  const task = fields.tick ?? fields.untick;
  if (task !== undefined) {
    const ticked = withTick(item.body, Number(task), fields.tick !== undefined);
    editIssue(scope, item, { body: found(ticked, "That box is gone. Reload the page.") });
    return path;
  }
  if (item.kind === "pull" && fields.do === "merge") {
    mergePull(scope, item, { method: "squash", sha: fields.sha });
    return `${path}#merge`;
  }
  if (item.kind === "pull" && fields.do === "approve") {
    return `${path}#pullrequestreview-${submitReview(scope, item, { event: "APPROVE", body }).id}`;
  }
  return `${path}#issuecomment-${addComment(scope, item, body).id}`;
}

export function newIssuePage({ repo, refusal }: Visit): Page {
  const fields = refusal?.fields ?? {};
  const body = html`${refusalNotice(refusal)}
    <h1>New issue</h1>
    <form class="box" method="post">
      <div class="body fields">
        <label>Title <input name="title" value="${fields.title}" required></label>
        <label>Labels, separated by commas <input name="labels" value="${fields.labels}" placeholder="unit:sprint"></label>
        <label>Description <textarea name="body" rows="12">${fields.body}</textarea></label>
      </div>
      <div class="row">${personPicker(repo, refusal)} <button>Create</button></div>
    </form>`;
  return { title: "New issue", tab: "Issues", body };
}

export function submitNewIssue(
  scope: Scope,
  { title = "", body = "", labels = "" }: Fields,
): string {
  const names = labels
    .split(",")
    .map((name) => name.trim())
    .filter(Boolean);
  return conversationPath(scope.repo, openIssue(scope, { title, body, labels: names }));
}
