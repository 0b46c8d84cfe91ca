import type { OriginalPost } from "../../model/thread.js";
import { inThread, type ThreadId } from "../gate/threads.js";
import type { Db } from "../tables.js";
import { json } from "../values.js";

export async function rewritePost(db: Db, thread: ThreadId, post: OriginalPost): Promise<void> {
  await db
    .updateTable("posts")
    .set({ post: json(post) })
    .where(inThread(thread))
    .where("source", "=", post.source)
    .where("id", "=", post.id)
    .execute();
}
