import { cameViaApp } from "../../github/read/posts.js";
import { HOUR_MS } from "../../model/config/duration.js";
import { type Comment, type OriginalPost, type Post, postSchema } from "../../model/thread.js";
import { notePosts, postsIn, type StoredPost } from "../../store/gate/commands.js";
import { holdsCommand } from "../intake/relevance.js";
import { type Scope, threadIn } from "../scope.js";

/** Commands from well before the App was installed were meant for some other bot. */
const BEFORE_INSTALL_MS = HOUR_MS;

export interface Reading {
  number: number;
  /** The thread's comments and reviews, as just read from GitHub. */
  posts: readonly Comment[];
  /** What webhooks had brought before that read. One that came after may be about a later state. */
  arrived: readonly StoredPost[];
}

/** The posts whose commands wait, oldest first. A post counts as first written, or not at all. */
export async function unhandledPosts(scope: Scope, reading: Reading): Promise<OriginalPost[]> {
  const { posts, arrived } = reading;
  const thread = threadIn(scope, reading.number);
  const stored = await postsIn(scope.db, thread);
  const known = new Set(stored.map(({ post }) => keyOf(post)));
  const predateRead = new Set([...posts, ...arrived.map(({ post }) => post)].map(keyOf));

  const waiting = stored.flatMap(({ post, handled }) => {
    return !handled && predateRead.has(keyOf(post)) ? [post] : [];
  });
  const since = Date.parse(scope.repository.first_seen_at) - BEFORE_INSTALL_MS;
  for (const post of posts) {
    const isEligible = !post.edited && !post.ours && Date.parse(post.created_at) > since;
    if (isEligible && !known.has(keyOf(post)) && holdsCommand(post.body)) {
      const original = await originalOf(scope, post);
      await notePosts(scope.db, [{ ...thread, post: original }]);
      waiting.push(original);
    }
  }
  return waiting.sort((a, b) => a.created_at.localeCompare(b.created_at) || a.id - b.id);
}

function keyOf({ source, id }: Post): string {
  return `${source}-${id}`;
}

/** For a review, and for a comment whose webhook has not come. */
async function originalOf(scope: Scope, post: Comment): Promise<OriginalPost> {
  const viaApp = post.source === "comment" ? await cameViaApp(scope.api, post.id) : false;
  return { ...postSchema.parse(post), via_app: viaApp ?? true };
}
