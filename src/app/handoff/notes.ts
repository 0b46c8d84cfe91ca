import { HANDOFF_LIMITS, type HandoffNote } from "../../model/requests/handoff.js";
import { latestHandoffs } from "../../store/requests/handoffs.js";
import type { Db } from "../../store/tables.js";

/** The latest few, oldest first. The card and the brief show the same ones. */
export async function handoffNotes(
  db: Db,
  repository: { id: number },
  unit: number,
): Promise<HandoffNote[]> {
  const thread = { repository_id: repository.id, number: unit };
  return (await latestHandoffs(db, thread, HANDOFF_LIMITS.shown)).reverse();
}
