import { type Selectable, sql } from "kysely";
import { type History, WINDOW_DAYS } from "../../rules/proposals/history.js";
import { OFTEN_CHANGED } from "../../rules/proposals/signals/neglect.js";
import { daysBefore } from "../../rules/weekly/calendar.js";
import type { Db, Tables } from "../tables.js";

/** Keeps one move of the default branch, and forgets those too old to count. */
export async function noteChangedFiles(
  tx: Db,
  move: Selectable<Tables["changed_files"]>,
): Promise<void> {
  await tx
    .deleteFrom("changed_files")
    .where("repository_id", "=", move.repository_id)
    .where("at", "<", daysBefore(move.at, WINDOW_DAYS.changes))
    .execute();
  await tx
    .insertInto("changed_files")
    .values(move)
    .onConflict((clash) => clash.doNothing())
    .execute();
}

export async function oftenChanged(
  db: Db,
  repositoryId: number,
  since: string,
): Promise<History["changes"]> {
  const { rows } = await sql<History["changes"][number]>`
    select path, count(distinct commit) as times, max(at) as last_at
    from changed_files, unnest(paths) as path
    where repository_id = ${repositoryId} and at >= ${since}
    group by path having count(distinct commit) >= ${OFTEN_CHANGED}
    order by path`.execute(db);
  return rows;
}
