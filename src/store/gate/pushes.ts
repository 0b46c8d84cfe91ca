import { type Push, pushSchema } from "../../model/thread.js";
import type { Db } from "../tables.js";
import { json } from "../values.js";

export interface NotedPush {
  repository_id: number;
  /** A git ref: a branch, or `refs/pull/N/head` for a fork, whose own pushes send no webhook. */
  ref: string;
  push: Push;
}

export async function notePushes(db: Db, pushes: readonly NotedPush[]): Promise<void> {
  if (pushes.length > 0) {
    const rows = pushes.map((noted) => ({ ...noted, push: json(noted.push) }));
    await db.insertInto("pushes").values(rows).execute();
  }
}

/** In the order of arrival, which need not be the order in which they happened. */
export async function pushesTo(db: Db, repositoryId: number, ref: string): Promise<Push[]> {
  const rows = await db
    .selectFrom("pushes")
    .select("push")
    .where("repository_id", "=", repositoryId)
    .where("ref", "=", ref)
    .orderBy("id")
    .execute();
  return rows.map((row) => pushSchema.parse(row.push));
}
