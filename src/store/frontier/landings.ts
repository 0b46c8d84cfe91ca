import type { Selectable } from "kysely";
import type { Db, Tables } from "../tables.js";
import { storableText } from "../values.js";

/** A pull request's merge into the default branch, or a commit that came with none. */
export type Landing = Selectable<Tables["landings"]>;
export type Advance = Selectable<Tables["advances"]>;

export async function keepAdvance(
  tx: Db,
  advance: Advance,
  landings: readonly Landing[],
): Promise<void> {
  await tx
    .insertInto("advances")
    .values(advance)
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  await replaceLandings(tx, [], landings);
}

export async function replaceLandings(
  tx: Db,
  old: readonly Landing[],
  landings: readonly Landing[],
): Promise<void> {
  for (const { repository_id, commit } of old) {
    await tx
      .deleteFrom("landings")
      .where((row) => row.and({ repository_id, commit }))
      .execute();
  }
  for (const landing of landings) {
    await tx
      .insertInto("landings")
      .values({ ...landing, title: storableText(landing.title) })
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}

export async function findAdvance(
  db: Db,
  repositoryId: number,
  commit: string,
): Promise<(Advance & { landings: Landing[] }) | null> {
  const advance = await db
    .selectFrom("advances")
    .selectAll()
    .where((row) => row.and({ repository_id: repositoryId, commit }))
    .executeTakeFirst();
  if (advance === undefined) {
    return null;
  }
  const landings = await db
    .selectFrom("landings")
    .selectAll()
    .where((row) => row.and({ repository_id: repositoryId, tip: commit }))
    .orderBy("pull")
    .execute();
  return { ...advance, landings };
}

/** The advances with a commit that is kept as a push, and is a pull request's merge commit. */
export function unlinkedMerges(
  db: Db,
  repositoryId: number,
  { branch, since }: { branch: string; since: string },
): Promise<Pick<Landing, "tip" | "at">[]> {
  const merges = db
    .selectFrom("pulls")
    .select("merge_commit")
    .where((pull) => pull.and({ repository_id: repositoryId, state: "merged", base_ref: branch }));
  return db
    .selectFrom("landings")
    .distinctOn("tip")
    .select(["tip", "at"])
    .where((row) => row.and({ repository_id: repositoryId, gate: "pushed" }))
    .where("at", ">=", since)
    .where("commit", "in", merges)
    .execute();
}
