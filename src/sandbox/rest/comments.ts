import { z } from "zod";
import { reading } from "../access.js";
import { addComment, deleteComment, editComment } from "../domain/comments.js";
import { REACTIONS, react } from "../domain/posts.js";
import { bodyOf, type Call, enter, queryOf, type Server } from "../http/context.js";
import { pageOf } from "../http/paging.js";
import type { Scope } from "../hub.js";
import { commentJson, reactionJson } from "../json/issues.js";
import type { Issue, Post, Pull } from "../state.js";
import { changedSince, sinceSchema } from "./listing.js";
import { ISSUE, issueAt, REPO, withId } from "./routes.js";

const COMMENT = `${REPO}/issues/comments/:id`;
const READING = reading("issues", "pull_requests");

const commentSchema = z.object({ body: z.string() });
const listSchema = z.object({ since: sinceSchema });
const reactionSchema = z.object({ content: z.enum(Object.keys(REACTIONS)) });

interface Placed {
  scope: Scope;
  issue: Issue | Pull;
  post: Post;
}

function allComments(scope: Scope): (Placed & { id: number })[] {
  return [...scope.repo.issues.values()].flatMap((issue) =>
    issue.comments.map((post) => ({ id: post.id, scope, issue, post })),
  );
}

function commentAt(c: Call): Placed {
  return withId(c, allComments(enter(c, READING)));
}

function openingPostAt(c: Call): Placed {
  const scope = enter(c, READING);
  const issue = issueAt(c, scope);
  return { scope, issue, post: issue };
}

function mountReactions(server: Server, path: string, postAt: (c: Call) => Placed): void {
  server.get(`${path}/reactions`, (c) => {
    const { scope, post } = postAt(c);
    const chosen = post.reactions.filter(
      ({ content }) => content === (c.req.query("content") ?? content),
    );
    return c.json(pageOf(c, chosen).map((reaction) => reactionJson(scope, reaction)));
  });

  server.post(`${path}/reactions`, (c) => {
    const { scope, issue, post } = postAt(c);
    const { reaction, isNew } = react(scope, issue, post, bodyOf(c, reactionSchema).content);
    return c.json(reactionJson(scope, reaction), isNew ? 201 : 200);
  });
}

export function mountComments(server: Server): void {
  mountReactions(server, COMMENT, commentAt);
  mountReactions(server, ISSUE, openingPostAt);

  server.get(`${REPO}/issues/comments`, (c) => {
    const { since } = queryOf(c, listSchema);
    const chosen = allComments(enter(c, READING))
      .filter(({ post }) => changedSince(post, since))
      .sort((a, b) => a.id - b.id);
    return c.json(
      pageOf(c, chosen).map(({ scope, issue, post }) => commentJson(scope, issue, post)),
    );
  });

  server.get(`${ISSUE}/comments`, (c) => {
    const { scope, issue } = openingPostAt(c);
    const { since } = queryOf(c, listSchema);
    const chosen = issue.comments.filter((comment) => changedSince(comment, since));
    return c.json(pageOf(c, chosen).map((comment) => commentJson(scope, issue, comment)));
  });

  server.post(`${ISSUE}/comments`, (c) => {
    const { scope, issue } = openingPostAt(c);
    return c.json(
      commentJson(scope, issue, addComment(scope, issue, bodyOf(c, commentSchema).body)),
      201,
    );
  });

  server.get(COMMENT, (c) => {
    const { scope, issue, post } = commentAt(c);
    return c.json(commentJson(scope, issue, post));
  });

  server.patch(COMMENT, (c) => {
    const { scope, issue, post } = commentAt(c);
    editComment(scope, issue, post, bodyOf(c, commentSchema).body);
    return c.json(commentJson(scope, issue, post));
  });

  server.delete(COMMENT, (c) => {
    const { scope, issue, post } = commentAt(c);
    deleteComment(scope, issue, post);
    return c.body(null, 204);
  });
}
