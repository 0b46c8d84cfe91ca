import { html } from "hono/html";
import type { Issue, Label, Post, Pull, Repository, Review, TimelineEvent } from "../state.js";
import { personPicker, type Refusal } from "./forms.js";
import { taskLines } from "./markdown.js";
import {
  commitLink,
  type Html,
  markdown,
  pathOf,
  person,
  type Tone,
  time,
  words,
} from "./parts.js";

const TASK_FORM = "tasks";

const EMOJI: Record<string, string> = {
  "+1": "👍",
  "-1": "👎",
  laugh: "😄",
  confused: "😕",
  heart: "❤️",
  hooray: "🎉",
  rocket: "🚀",
  eyes: "👀",
};

const REVIEW_VERBS: Record<Review["state"], string> = {
  APPROVED: "approved",
  CHANGES_REQUESTED: "requested changes to",
  COMMENTED: "reviewed",
  DISMISSED: "left a review, since dismissed, of",
};

const EVENT_VERBS: Record<TimelineEvent["type"], string> = {
  closed: "closed this",
  reopened: "reopened this",
  labeled: "added",
  unlabeled: "removed",
  merged: "merged this",
  ready_for_review: "marked this ready for review",
  convert_to_draft: "marked this as a draft",
  base_ref_changed: "changed the base branch",
  automatic_base_change_succeeded: "deleted the base branch, so the base was changed",
  head_ref_force_pushed: "force-pushed the branch",
};

export function conversationPath(repo: Repository, item: Issue | Pull): string {
  return `${pathOf(repo)}/${item.kind === "pull" ? "pull" : "issues"}/${item.number}`;
}

export function stateOf(item: Issue | Pull): { name: string; tone: Tone } {
  if (item.state === "open") {
    const draft = item.kind === "pull" && item.draft;
    return draft ? { name: "Draft", tone: "plain" } : { name: "Open", tone: "good" };
  }
  if (item.kind === "pull") {
    return item.merge ? { name: "Merged", tone: "done" } : { name: "Closed", tone: "bad" };
  }
  const reason = item.stateReason ?? "completed";
  return { name: `Closed as ${words(reason)}`, tone: reason === "completed" ? "done" : "plain" };
}

export function labelTag({ name, color }: Label): Html {
  const hex = /^[0-9a-f]{6}$/i.test(color) ? color : "ededed";
  return html` <span class="tag label" style="--label: #${hex}">${name}</span>`;
}

export function heading(item: Issue | Pull, detail: Html): Html {
  const { name, tone } = stateOf(item);
  return html`<h1>${item.title} <span class="muted">#${item.number}</span></h1>
    <p class="subtitle"><span class="state ${tone}">${name}</span> ${detail} ${item.labels.map(labelTag)}</p>`;
}

export function timeline(repo: Repository, item: Issue | Pull): Html {
  const reviews =
    item.kind === "pull"
      ? item.reviews.map((each) => ({ ...each, view: review(repo, item, each) }))
      : [];
  const comments = item.comments.map((comment) => ({
    ...comment,
    view: post(repo, comment, `issuecomment-${comment.id}`, "commented"),
  }));
  const events = item.timeline.map((each) => ({ ...each, view: event(each) }));
  // Timestamps have whole seconds, and ids of every kind count up together below a billion.
  const entries = [...comments, ...reviews, ...events].sort(
    (a, b) => a.createdAt.localeCompare(b.createdAt) || (a.id % 1e9) - (b.id % 1e9),
  );
  return html`${post(repo, item, `issue-${item.id}`, "opened this", taskForm(repo, item))} ${entries.map(({ view }) => view)}`;
}

function taskForm(repo: Repository, item: Issue | Pull): Html | null {
  return taskLines(item.body).length === 0
    ? null
    : html`<form class="row" id="${TASK_FORM}" method="post" action="${conversationPath(repo, item)}">
        <span class="muted">Click a box above to tick it.</span> ${personPicker(repo)}
      </form>`;
}

function post(
  repo: Repository,
  written: Post,
  anchor: string,
  verb: Html | string,
  tasks: Html | null = null,
): Html {
  const { author, body, createdAt, edit } = written;
  return html`<article class="box" id="${anchor}">
    <header>
      ${person(author.login)}
      <span class="muted">${verb} <a class="muted" href="#${anchor}">${time(createdAt)}</a></span>
      ${edit && html`<span class="muted end">edited by ${edit.editor.login}</span>`}
    </header>
    ${(body !== "" || written.reactions.length > 0) && html`<div class="body">${markdown(repo, body, tasks ? TASK_FORM : undefined)}${reactions(written)}</div>`}
    ${tasks}
  </article>`;
}

function reactions({ reactions: all }: Post): Html | null {
  const tags = Object.entries(EMOJI).flatMap(([content, emoji]) => {
    const logins = all.filter((each) => each.content === content).map(({ user }) => user.login);
    const title = `${content} from ${logins.join(", ")}`;
    return logins.length === 0
      ? []
      : html`<span class="tag" title="${title}">${emoji} ${logins.length}</span> `;
  });
  return tags.length === 0 ? null : html`<div class="reactions">${tags}</div>`;
}

function review(repo: Repository, pull: Pull, written: Review): Html {
  const verb = html`${REVIEW_VERBS[written.state]} ${commitLink(repo, written.commit)}`;
  const remarks = pull.threads.flatMap(({ path, line, comments }) =>
    comments
      .filter((comment) => comment.reviewId === written.id)
      .map((comment) => {
        const place = html`commented on <code>${path}${line !== null && `:${line}`}</code>`;
        return post(repo, comment, `discussion_r${comment.id}`, place);
      }),
  );
  return html`${post(repo, written, `pullrequestreview-${written.id}`, verb)} ${remarks}`;
}

function event({ actor, type, label, createdAt }: TimelineEvent): Html {
  return html`<p class="event">${person(actor.login)} ${EVENT_VERBS[type]}${label && labelTag(label)} ${time(createdAt)}</p>`;
}

export function commentForm(repo: Repository, item: Issue | Pull, refusal: Refusal | null): Html {
  const canApprove = item.kind === "pull" && item.state === "open";
  return html`<form class="box" method="post" action="${conversationPath(repo, item)}">
    <header><label for="comment"><strong>Add a comment</strong></label></header>
    <div class="body">
      <textarea id="comment" name="body" placeholder="Markdown, or a command such as /proofgate help">${refusal?.fields.body}</textarea>
    </div>
    <div class="row">
      ${personPicker(repo, refusal)}
      ${canApprove && html`<button class="quiet" name="do" value="approve">Approve in a review</button>`}
      <button name="do" value="comment">Comment</button>
    </div>
  </form>`;
}
