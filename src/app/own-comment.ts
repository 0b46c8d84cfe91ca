import { createComment, editComment } from "../github/write/comments.js";
import type { Comment } from "../model/thread.js";
import { findThread, updateThread } from "../store/gate/threads.js";
import { type Scope, threadIn } from "./scope.js";

const MARKER = "<!-- proofgate -->";

export interface Commented {
  number: number;
  comments: readonly Comment[];
}

/** The App's one comment on a thread. Anyone can copy a marker, so the author must be the App too. */
export async function findOwnComment(
  scope: Scope,
  thread: Commented,
): Promise<Comment | undefined> {
  const storedId = (await findThread(scope.db, threadIn(scope, thread.number)))?.comment_id;
  const ours = thread.comments.filter((comment) => comment.ours);
  // The marker finds a comment whose creation took effect though the reply was lost.
  return ours.find(({ id }) => id === storedId) ?? ours.find(({ body }) => body.endsWith(MARKER));
}

/** Writes the comment if it differs, which also restores one that was edited or deleted. */
export async function ensureOwnComment(
  scope: Scope,
  thread: Commented,
  markdown: string,
): Promise<void> {
  const body = `${markdown}\n\n${MARKER}`;
  const present = await findOwnComment(scope, thread);
  const { id } = present ?? (await createComment(scope.api, thread.number, body));
  await updateThread(scope.db, threadIn(scope, thread.number), { comment_id: id });
  if (present !== undefined && present.body !== body) {
    await editComment(scope.api, id, body);
  }
}
