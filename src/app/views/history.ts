import { z } from "zod";
import { DAY_MS } from "../../model/config/duration.js";
import type { StatusChange } from "../../model/frontier.js";
import { type Status, statusSchema, worstStatus } from "../../model/status.js";
import { keptStatuses } from "../../store/frontier/history.js";
import type { Db } from "../../store/tables.js";
import { recentChanges } from "../../store/views/history.js";

const DAYS = 30;
const MOST_CHANGES = 2_000;

/** The worst status of each of the last 30 days (UTC), oldest first. Null where none is known. */
export const historySchema = z.array(
  z.object({ day: z.string(), status: statusSchema.nullable() }),
);
export type History = z.infer<typeof historySchema>;

export interface RecentHistory {
  /** Newest first. */
  changes: StatusChange[];
  daysOf(projectId: string, endpointId: string | null, present: Status): History;
}

/** Of one project and its endpoints, or with no project, of every project as a whole. */
export async function readHistory(
  db: Db,
  repositoryId: number,
  project_id: string | null,
  now: string,
): Promise<RecentHistory> {
  const today = Math.floor(Date.parse(now) / DAY_MS) * DAY_MS;
  const from = new Date(today - (DAYS - 1) * DAY_MS).toISOString();
  const changes = await recentChanges(db, repositoryId, { from, project_id, limit: MOST_CHANGES });
  const kept = await keptStatuses(db, repositoryId);
  const knownFrom = changes[MOST_CHANGES - 1]?.at ?? from;
  const days = Array.from({ length: DAYS }, (_, ago) =>
    new Date(today - ago * DAY_MS).toISOString().slice(0, 10),
  );

  function daysOf(projectId: string, endpointId: string | null, present: Status): History {
    const isOwn = (each: Pick<StatusChange, "project_id" | "endpoint_id">): boolean =>
      each.project_id === projectId && each.endpoint_id === endpointId;
    const own = changes.filter(isOwn);
    // Walks back from the status on record: each change tells what the status was before it.
    let atDusk = kept.find(isOwn)?.status ?? null;
    const newestFirst = days.map((day, ago) => {
      const earlier = own.filter(({ at }) => at.startsWith(day)).map((each) => each.from_status);
      // The present status may not be on record yet, so it counts for today alone.
      const seen = [ago === 0 ? present : null, atDusk, ...earlier];
      atDusk = seen.at(-1) ?? null;
      const known = seen.filter((status) => status !== null);
      const isKnown = known.length > 0 && day >= knownFrom.slice(0, 10);
      return { day, status: isKnown ? worstStatus(known) : null };
    });
    return newestFirst.reverse();
  }
  return { changes, daysOf };
}
