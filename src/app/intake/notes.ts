import { type Owner, type Subject, subjectIn } from "../../model/subject.js";
import { noteActivity } from "../../store/gate/pulls.js";
import { type NotedPush, notePushes } from "../../store/gate/pushes.js";
import type { Db } from "../../store/tables.js";

/** What most events tell. It is gathered, so that a group of deliveries costs as few statements as one. */
export interface Notes {
  pushes: NotedPush[];
  /** The pull requests on which a person did something. */
  activity: { repository: Owner; number: number }[];
}

/** Gives the pull requests whose stale evidence was waiting for that activity. */
export async function keepNotes(tx: Db, notes: Notes, now: string): Promise<Subject[]> {
  const { pushes, activity } = notes;
  await notePushes(tx, pushes);
  const threads = activity.map(({ repository, number }) => ({
    repository_id: repository.id,
    number,
  }));
  const revived = await noteActivity(tx, threads, now);
  return activity
    .filter(({ repository, number }) =>
      revived.some((pull) => pull.repository_id === repository.id && pull.number === number),
    )
    .map(({ repository, number }) => subjectIn(repository, "pull", number));
}
