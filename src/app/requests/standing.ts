import type { TypedRequest } from "../../model/requests/request.js";
import { type Owner, subjectIn } from "../../model/subject.js";
import { isOverdue } from "../../rules/requests/answer.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { findRequest } from "../../store/requests/requests.js";
import type { Db } from "../../store/tables.js";

/** How a request stands. Someone waits on it, so one whose time is up need not wait for its timer. */
export async function followRequest(
  db: Db,
  repository: Owner,
  id: string,
  now: string,
): Promise<TypedRequest | null> {
  const request = (await findRequest(db, repository.id, id))?.request ?? null;
  if (request !== null && isOverdue(request, now)) {
    await enqueue(db, [subjectIn(repository, "request", id)]);
  }
  return request;
}
