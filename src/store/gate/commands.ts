import { type CommandRecord, commandKey, commandRecordSchema } from "../../model/command-record.js";
import { type OriginalPost, originalPostSchema } from "../../model/thread.js";
import type { Db } from "../tables.js";
import { json } from "../values.js";
import { inThread, type ThreadId } from "./threads.js";

export interface NotedPost extends ThreadId {
  post: OriginalPost;
}

export async function notePosts(db: Db, posts: readonly NotedPost[]): Promise<void> {
  if (posts.length === 0) {
    return;
  }
  const rows = posts.map(({ post, ...thread }) => {
    return { ...thread, source: post.source, id: post.id, post: json(post) };
  });
  await db
    .insertInto("posts")
    .values(rows)
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export interface StoredPost {
  post: OriginalPost;
  handled: boolean;
}

export async function postsIn(db: Db, thread: ThreadId): Promise<StoredPost[]> {
  const rows = await db
    .selectFrom("posts")
    .select(["post", "handled"])
    .where(inThread(thread))
    .execute();
  return rows.map((row) => ({ post: originalPostSchema.parse(row.post), handled: row.handled }));
}

/** For a post that still waits. */
export function rewritePost(db: Db, thread: ThreadId, post: OriginalPost): Promise<void> {
  return updatePost(db, thread, post);
}

/** Its text is dropped, as it may hold a credential. The commands are kept, redacted. */
export function markPostHandled(db: Db, thread: ThreadId, post: OriginalPost): Promise<void> {
  return updatePost(db, thread, { ...post, body: "" }, true);
}

async function updatePost(
  db: Db,
  thread: ThreadId,
  post: OriginalPost,
  handled?: true,
): Promise<void> {
  await db
    .updateTable("posts")
    .set({ handled, post: json(post) })
    .where(inThread(thread))
    .where("source", "=", post.source)
    .where("id", "=", post.id)
    .execute();
}

export interface StoredCommand extends CommandRecord {
  answered: boolean;
}

export async function keepCommand(
  db: Db,
  thread: ThreadId,
  { answered, ...record }: StoredCommand,
): Promise<void> {
  await db
    .insertInto("commands")
    .values({
      ...thread,
      key: commandKey(record),
      name: record.command.name,
      record: json(record),
      answered,
    })
    .execute();
}

/** In the order in which they were carried out. */
export async function commandsIn(db: Db, thread: ThreadId): Promise<StoredCommand[]> {
  const rows = await db
    .selectFrom("commands")
    .select(["record", "answered"])
    .where(inThread(thread))
    .orderBy("id")
    .execute();
  return rows.map((row) => ({ ...commandRecordSchema.parse(row.record), answered: row.answered }));
}

export async function markAnswered(db: Db, thread: ThreadId, record: CommandRecord): Promise<void> {
  await db
    .updateTable("commands")
    .set({ answered: true })
    .where(inThread(thread))
    .where("key", "=", commandKey(record))
    .execute();
}
