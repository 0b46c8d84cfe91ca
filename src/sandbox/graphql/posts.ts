import { REACTIONS } from "../domain/posts.js";
import type { Scope } from "../hub.js";
import { nodeId } from "../json/accounts.js";
import { association, issueWebUrl } from "../json/issues.js";
import type { Issue, Label, Post, Pull, Reaction, TimelineEvent } from "../state.js";
import { accountNode } from "./accounts.js";
import {
  connection,
  graphqlError,
  type Node,
  type PageArguments,
  refuseUnsupported,
} from "./nodes.js";

const REACTION_NAMES: Record<string, string> = REACTIONS;

const EVENT_TYPES: Record<TimelineEvent["type"], string> = {
  closed: "ClosedEvent",
  reopened: "ReopenedEvent",
  labeled: "LabeledEvent",
  unlabeled: "UnlabeledEvent",
  merged: "MergedEvent",
  ready_for_review: "ReadyForReviewEvent",
  convert_to_draft: "ConvertToDraftEvent",
  base_ref_changed: "BaseRefChangedEvent",
  automatic_base_change_succeeded: "AutomaticBaseChangeSucceededEvent",
  head_ref_force_pushed: "HeadRefForcePushedEvent",
};

export function reactionNode({ hub }: Scope, { id, content, user, createdAt }: Reaction): Node {
  return {
    __typename: "Reaction",
    id: nodeId("Reaction", id),
    content: REACTION_NAMES[content],
    user: user.type === "User" ? accountNode(hub, user) : null,
    createdAt,
  };
}

/**
 * Newest first, and empty until the first edit, when the original joins the list too.
 * Despite its name, `diff` is the whole text as that edit left it.
 */
function editNodes({ hub }: Scope, post: Post): Node[] {
  const versions = post.edit ? [...post.earlier, { ...post.edit, body: post.body }] : [];
  const nodes = versions.map(({ body, editor, at }, index) => ({
    __typename: "UserContentEdit",
    id: nodeId("UserContentEdit", `${post.id}:${index}`),
    diff: body,
    editor: accountNode(hub, editor),
    editedAt: at,
    createdAt: at,
    updatedAt: at,
    deletedAt: null,
    deletedBy: null,
  }));
  return nodes.reverse();
}

export function postNode(scope: Scope, type: string, post: Post, url: string): Node {
  return {
    __typename: type,
    id: nodeId(type, post.id),
    databaseId: post.id,
    fullDatabaseId: String(post.id),
    url,
    body: post.body,
    author: accountNode(scope.hub, post.author),
    authorAssociation: association(scope, post.author),
    createdAt: post.createdAt,
    updatedAt: post.updatedAt,
    lastEditedAt: post.edit?.at ?? null,
    editor: post.edit && accountNode(scope.hub, post.edit.editor),
    includesCreatedEdit: post.edit !== null,
    userContentEdits: (page: PageArguments) =>
      connection(page, editNodes(scope, post), (node) => node),
    viewerDidAuthor: post.author === scope.actor.account,
    createdViaEmail: false,
    reactions: (page: PageArguments & { content?: string }) => {
      const chosen = post.reactions.filter(
        ({ content }) => !page.content || REACTION_NAMES[content] === page.content,
      );
      return connection(page, chosen, (reaction) => reactionNode(scope, reaction));
    },
  };
}

export function commentNode(scope: Scope, issue: Issue | Pull, comment: Post): Node {
  return postNode(
    scope,
    "IssueComment",
    comment,
    `${issueWebUrl(scope, issue)}#issuecomment-${comment.id}`,
  );
}

export function labelNode(label: Label): Node {
  return { __typename: "Label", ...label, id: nodeId("Label", label.id) };
}

function timeline(
  scope: Scope,
  issue: Issue | Pull,
  page: PageArguments & { itemTypes?: string[] },
): Node {
  refuseUnsupported(page, ["first", "last", "after", "before", "itemTypes"]);
  const nameOf = (type: string): string => `${type.toUpperCase()}_EVENT`;
  const known = Object.keys(EVENT_TYPES).map(nameOf);
  if (!page.itemTypes?.every((type) => known.includes(type))) {
    throw graphqlError("NOT_IMPLEMENTED", `The sandbox needs itemTypes from: ${known.join(", ")}.`);
  }
  const events = issue.timeline.filter(({ type }) => page.itemTypes?.includes(nameOf(type)));
  const chosen = connection(page, events, ({ id, type, actor, createdAt, label }) => ({
    __typename: EVENT_TYPES[type],
    id: nodeId(EVENT_TYPES[type], id),
    actor: accountNode(scope.hub, actor),
    createdAt,
    label: label && labelNode(label),
  }));
  // `totalCount` counts the whole timeline, whatever the filter.
  return {
    ...chosen,
    totalCount: issue.timeline.length + issue.comments.length,
    filteredCount: events.length,
  };
}

/** The fields that issues and pull requests share. */
export function conversationNode(scope: Scope, issue: Issue | Pull): Node {
  return {
    ...postNode(
      scope,
      issue.kind === "pull" ? "PullRequest" : "Issue",
      issue,
      issueWebUrl(scope, issue),
    ),
    number: issue.number,
    title: issue.title,
    closed: issue.state === "closed",
    closedAt: issue.closedAt,
    locked: issue.locked,
    labels: (page: PageArguments) => connection(page, issue.labels, labelNode),
    assignees: (page: PageArguments) =>
      connection(page, issue.assignees, (account) => accountNode(scope.hub, account)),
    comments: (page: PageArguments) => {
      refuseUnsupported(page, ["first", "last", "after", "before"]);
      return connection(page, issue.comments, (comment) => commentNode(scope, issue, comment));
    },
    timelineItems: (page: PageArguments) => timeline(scope, issue, page),
  };
}
