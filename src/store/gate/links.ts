import { sql } from "kysely";
import type { Db } from "../tables.js";
import { inTransaction } from "../transaction.js";
import type { LinkKind } from "./tables.js";
import type { ThreadId } from "./threads.js";

export interface Link {
  target: number;
  kind: LinkKind;
}

export interface Backlink {
  source: number;
  source_kind: "pull" | "issue";
  kind: LinkKind;
}

/** The links by which a pull request does a unit's work. */
export const WORK_KINDS: readonly LinkKind[] = ["closes", "unit"];

export function isWork({ kind }: { kind: LinkKind }): boolean {
  return WORK_KINDS.includes(kind);
}

/** The pull requests that work on a unit, oldest first. */
export async function workOn(db: Db, unit: ThreadId): Promise<Backlink[]> {
  return (await linksTo(db, unit.repository_id, [unit.number])).filter(isWork);
}

export function linksFrom(db: Db, thread: ThreadId): Promise<Link[]> {
  return db
    .selectFrom("links")
    .select(["target", "kind"])
    .where("repository_id", "=", thread.repository_id)
    .where("source", "=", thread.number)
    .orderBy("target")
    .orderBy("kind")
    .execute();
}

export function linksTo(
  db: Db,
  repositoryId: number,
  targets: readonly number[],
): Promise<Backlink[]> {
  return db
    .selectFrom("links")
    .select(["source", "source_kind", "kind"])
    .where("repository_id", "=", repositoryId)
    .where(sql<boolean>`target = any(${targets}::integer[])`)
    .orderBy("source")
    .execute();
}

export function replaceLinks(
  db: Db,
  thread: ThreadId,
  sourceKind: Backlink["source_kind"],
  links: readonly Link[],
): Promise<void> {
  const source = { repository_id: thread.repository_id, source: thread.number };
  return inTransaction(db, async (tx) => {
    await tx
      .deleteFrom("links")
      .where((link) => link.and(source))
      .execute();
    if (links.length > 0) {
      await tx
        .insertInto("links")
        .values(links.map((link) => ({ ...source, source_kind: sourceKind, ...link })))
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    }
  });
}
