import { may, type Need, permit, writing } from "../access.js";
import { ApiError, invalid } from "../errors.js";
import type { Scope } from "../hub.js";
import type { Issue, Post, Pull, Reaction, Role, TimelineEvent } from "../state.js";

const MAX_BODY_CHARACTERS = 65_536;

/** REST's name for each reaction, and GraphQL's. */
export const REACTIONS = {
  "+1": "THUMBS_UP",
  "-1": "THUMBS_DOWN",
  laugh: "LAUGH",
  confused: "CONFUSED",
  heart: "HEART",
  hooray: "HOORAY",
  rocket: "ROCKET",
  eyes: "EYES",
};

/** Writing on a pull request takes that permission, even through the routes for issues. */
export function writingOn(issue: Issue | Pull, role: Role): Need {
  return writing(issue.kind === "pull" ? "pull_requests" : "issues", role);
}

/** People may change their own text, and any writer may change anyone's. */
export function permitEdit(scope: Scope, issue: Issue | Pull, post: Post): void {
  permit(scope, writingOn(issue, post.author === scope.actor.account ? "read" : "write"));
}

/** A lock stops readers, and Apps whatever their permissions. */
export function checkUnlocked(scope: Scope, issue: Issue | Pull, making: string): void {
  if (issue.locked && (scope.actor.grant || !may(scope, writingOn(issue, "write")))) {
    throw new ApiError(403, `Unable to create ${making} because issue is locked.`);
  }
}

export function checkBody(
  resource: string,
  body: string,
  { required }: { required: boolean },
): void {
  if (required && body.trim() === "") {
    throw invalid(resource, "body", "Body cannot be blank");
  }
  if (body.length > MAX_BODY_CHARACTERS && [...body].length > MAX_BODY_CHARACTERS) {
    throw invalid(
      resource,
      "body",
      `Body is too long (maximum is ${MAX_BODY_CHARACTERS} characters)`,
    );
  }
}

export function newPost({ hub, actor }: Scope, body: string): Post {
  const now = hub.clock.timestamp();
  return {
    id: hub.nextId(),
    author: actor.account,
    app: actor.app,
    body,
    createdAt: now,
    updatedAt: now,
    edit: null,
    earlier: [],
    reactions: [],
  };
}

/** Gives the webhook's `changes`, or null if the text is the same. */
export function rewrite(
  { hub, actor }: Scope,
  post: Post,
  body: string,
): { body: { from: string } } | null {
  if (body === post.body) {
    return null;
  }
  const from = post.body;
  post.earlier.push({ body: from, ...(post.edit ?? { editor: post.author, at: post.createdAt }) });
  post.body = body;
  post.updatedAt = hub.clock.timestamp();
  post.edit = { editor: actor.account, at: post.updatedAt };
  return { body: { from } };
}

export function touch({ hub }: Scope, issue: Issue | Pull): void {
  issue.updatedAt = hub.clock.timestamp();
}

export function recordEvent(
  scope: Scope,
  issue: Issue | Pull,
  event: Pick<TimelineEvent, "type" | "label">,
): void {
  touch(scope, issue);
  issue.timeline.push({
    ...event,
    id: scope.hub.nextId(),
    actor: scope.actor.account,
    createdAt: issue.updatedAt,
  });
}

export function react(
  scope: Scope,
  issue: Issue | Pull,
  post: Post,
  content: string,
): { reaction: Reaction; isNew: boolean } {
  permit(scope, writingOn(issue, "read"));
  checkUnlocked(scope, issue, "reaction");
  const { hub, actor } = scope;
  const existing = post.reactions.find(
    (reaction) => reaction.user === actor.account && reaction.content === content,
  );
  if (existing) {
    return { reaction: existing, isNew: false };
  }
  const reaction = {
    id: hub.nextId(),
    user: actor.account,
    content,
    createdAt: hub.clock.timestamp(),
  };
  post.reactions.push(reaction);
  return { reaction, isNew: true };
}
