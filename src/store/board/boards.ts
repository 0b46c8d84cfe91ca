import type { Db } from "../tables.js";
import { json, storableText } from "../values.js";
import type { BoardMemory, BoardNotice } from "./tables.js";

const NO_MEMORY: BoardMemory = { own: null, units: [], reported: null, settled: null };

/** Both are null when no board is asked for, and until the first sync. */
export async function boardNotice(db: Db, repositoryId: number): Promise<BoardNotice> {
  const row = await db
    .selectFrom("boards")
    .select(["url", "problem"])
    .where("repository_id", "=", repositoryId)
    .executeTakeFirst();
  return row ?? { url: null, problem: null };
}

export async function keepBoardNotice(
  db: Db,
  repositoryId: number,
  { url, problem }: BoardNotice,
): Promise<void> {
  const notice = { url, problem: problem && storableText(problem) };
  await db
    .insertInto("boards")
    .values({ repository_id: repositoryId, memory: json(NO_MEMORY), ...notice })
    .onConflict((conflict) => conflict.column("repository_id").doUpdateSet(notice))
    .execute();
}

export async function boardMemory(db: Db, repositoryId: number): Promise<BoardMemory> {
  const row = await db
    .selectFrom("boards")
    .select("memory")
    .where("repository_id", "=", repositoryId)
    .executeTakeFirst();
  return row?.memory ?? NO_MEMORY;
}

export async function updateBoardMemory(
  db: Db,
  repositoryId: number,
  changes: Partial<BoardMemory>,
): Promise<void> {
  const memory = json({ ...(await boardMemory(db, repositoryId)), ...changes });
  await db
    .insertInto("boards")
    .values({ repository_id: repositoryId, memory })
    .onConflict((conflict) => conflict.column("repository_id").doUpdateSet({ memory }))
    .execute();
}
