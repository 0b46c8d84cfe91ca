import type { NewEntry } from "../../model/ledger.js";
import type { RequestState, TypedRequest } from "../../model/requests/request.js";
import { type Subject, subjectIn, subjectName } from "../../model/subject.js";
import { lockChain } from "../../store/ledger.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { replaceRequest } from "../../store/requests/requests.js";
import type { Db } from "../../store/tables.js";
import { inTransaction } from "../../store/transaction.js";
import { record } from "../ledger.js";
import type { Scope } from "../scope.js";

export type Changes = Partial<TypedRequest> & { state: RequestState };

export function requestSubject(scope: Pick<Scope, "repository">, requestId: string): Subject {
  return subjectIn(scope.repository, "request", requestId);
}

/** Every change of a request's state. Null when another came first, and then nothing is changed. */
export function moveRequest(
  scope: Scope,
  db: Db,
  { from, changes, entry }: { from: TypedRequest; changes: Changes; entry?: Partial<NewEntry> },
): Promise<TypedRequest | null> {
  const request = { ...from, ...changes };
  return inTransaction(db, async (tx) => {
    // Before the row, as a command has it: the other order could deadlock.
    await lockChain(tx, scope.repository.id);
    if (!(await replaceRequest(tx, scope.repository.id, from.state, request))) {
      return null;
    }
    await recordRequest(scope, tx, request, entry);
    await enqueue(tx, subjectsOf(scope, [request]));
    return request;
  });
}

export async function recordRequest(
  scope: Scope,
  tx: Db,
  request: TypedRequest,
  entry: Partial<NewEntry> = {},
): Promise<void> {
  await record(scope, tx, {
    kind: "request",
    subject: subjectName(requestSubject(scope, request.request_id)),
    input: request,
    reason_codes: [request.state],
    ...entry,
  });
}

/** Those that follow a change: the request, and the card that lists it. */
export function subjectsOf(scope: Scope, requests: readonly TypedRequest[]): Subject[] {
  return requests.flatMap(({ request_id, unit, state }) => [
    requestSubject(scope, request_id),
    // These two pass at once, and each change of the card costs calls.
    ...(state === "filed" || state === "approved"
      ? []
      : [subjectIn(scope.repository, "issue", unit)]),
  ]);
}
