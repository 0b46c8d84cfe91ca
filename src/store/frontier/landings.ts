import type { Selectable } from "kysely";
import type { Db, Tables } from "../tables.js";
import { storableText } from "../values.js";
import type { Period } from "./history.js";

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

/** What reached the default branch without a passing gate, oldest first. */
export function landingsRoundTheGate(
  db: Db,
  repositoryId: number,
  { from, until }: Period,
): Promise<Landing[]> {
  return db
    .selectFrom("landings")
    .selectAll()
    .where("repository_id", "=", repositoryId)
    .where("gate", "in", ["not_passed", "pushed"])
    .where("at", ">=", from)
    .where("at", "<", until)
    .orderBy("at")
    .orderBy("commit")
    .execute();
}
