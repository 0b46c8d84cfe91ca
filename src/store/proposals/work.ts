import { sql } from "kysely";
import { WORK_KINDS } from "../gate/links.js";
import type { Db } from "../tables.js";

export interface OpenPull {
  number: number;
  url: string;
  activity_at: string;
  /** Those that it works on. */
  units: number[];
}

export async function openPullsWithUnits(db: Db, repositoryId: number): Promise<OpenPull[]> {
  const { rows } = await sql<OpenPull>`
    select number, url, activity_at, array(
      select target from links
      where repository_id = pulls.repository_id and source = pulls.number
        and kind = any(${WORK_KINDS}::text[])
    ) as units
    from pulls where repository_id = ${repositoryId} and state = 'open'
    order by number`.execute(db);
  return rows;
}
