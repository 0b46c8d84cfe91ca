import { completeReferences, type References } from "../../github/read/linked-issues.js";
import { requestComment, requestMarker } from "../../markdown/requests/comment.js";
import { operationSummary } from "../../markdown/requests/operation.js";
import type { Operation } from "../../model/requests/operation.js";
import type { TypedRequest } from "../../model/requests/request.js";
import { UserError } from "../../model/user-error.js";
import { isOverdue, isUnanswered } from "../../rules/requests/answer.js";
import { findUnit } from "../../store/frontier/units.js";
import { wakeAt } from "../../store/queue/timers.js";
import { findRequest, noteShowing, type StoredRequest } from "../../store/requests/requests.js";
import { inTransaction } from "../../store/transaction.js";
import { raiseAlert } from "../alerts/raise.js";
import { orRefusal } from "../or-refusal.js";
import { postOnce, postOrRewrite, type WantedComment } from "../post-once.js";
import { type Scope, threadIn } from "../scope.js";
import { carryOut } from "./carry-out.js";
import { type Changes, moveRequest, requestSubject } from "./move.js";
import { placeOfRun } from "./operator.js";
import { pinPull } from "./pull.js";

/** Takes a request one step on. Each change of state wakes it again, until it waits or has ended. */
export async function reconcileRequest(scope: Scope, id: string): Promise<void> {
  const stored = await findRequest(scope.db, scope.repository.id, id);
  const operation = stored?.request.operation;
  if (!stored || !operation) {
    return;
  }
  const { request } = stored;
  await wakeAt(
    scope.db,
    requestSubject(scope, id),
    isUnanswered(request) ? request.expires_at : null,
  );
  const changes = await nextStep(scope, stored, operation);
  if (changes !== null) {
    await moveRequest(scope, scope.db, { from: request, changes });
  }
}

async function nextStep(
  scope: Scope,
  stored: StoredRequest,
  operation: Operation,
): Promise<Changes | null> {
  const { request } = stored;
  if (isOverdue(request, scope.now())) {
    return {
      state: "expired",
      outcome: "Nobody answered in time, so it is denied. Nothing was done.",
    };
  }
  switch (request.state) {
    case "filed": {
      const pinned = await orRefusal(() => pin(scope, request, operation));
      return "refusal" in pinned
        ? { state: "refused", outcome: pinned.refusal }
        : { ...pinned, state: "waiting" };
    }
    case "waiting": {
      const shown = await orRefusal(() => show(scope, stored, operation));
      return shown
        ? { state: "refused", outcome: `It could not be shown. ${shown.refusal}` }
        : null;
    }
    case "approved": {
      const result = await orRefusal(() => carryOut(scope, request, operation));
      return typeof result === "string"
        ? { state: "done", outcome: result }
        : { state: "failed", outcome: result.refusal };
    }
    default:
      await orRefusal(() => showEnding(scope, stored, operation));
      return null;
  }
}

/** Fixes all that the operation leaves open, and spares people what could never be done. */
async function pin(
  scope: Scope,
  { unit }: TypedRequest,
  operation: Operation,
): Promise<Partial<Pick<TypedRequest, "operation" | "pull">>> {
  if (operation.type === "close_pull" || operation.type === "merge_pull") {
    return pinPull(scope, operation);
  }
  if (operation.type === "run_operator") {
    await placeOfRun(scope, unit, operation);
  } else if ("number" in operation && (operation.number ?? unit) !== unit) {
    await requireThread(scope, operation.number ?? unit);
  }
  return {};
}

async function requireThread(scope: Scope, number: number): Promise<void> {
  const references: References = new Map();
  await completeReferences(scope.api, references, [number]);
  if (references.get(number)?.kind === "nothing") {
    throw new UserError(`#${number} is no issue or pull request of this repository.`);
  }
}

async function show(scope: Scope, stored: StoredRequest, operation: Operation): Promise<undefined> {
  const { request } = stored;
  if (stored.comment_id !== null) {
    return;
  }
  const comment_id = await postOnce(scope, commentOf(request, operation));
  const { request_id, unit } = request;
  const url = (await findUnit(scope.db, threadIn(scope, unit)))?.url;
  await inTransaction(scope.db, async (tx) => {
    await raiseAlert(scope, tx, {
      kind: "request",
      key: request_id,
      message: `Request ${request_id} on #${unit} waits for an answer: ${operationSummary(operation, unit)}.`,
      url: url === undefined ? null : `${url}#issuecomment-${comment_id}`,
    });
    await noteShowing(tx, scope.repository.id, request_id, {
      comment_id,
      shown_state: "waiting",
    });
  });
}

/** Rewrites the whole comment, which also undoes what anyone else made of it. */
async function showEnding(
  scope: Scope,
  stored: StoredRequest,
  operation: Operation,
): Promise<void> {
  const { request, shown_state } = stored;
  const isOnCardOnly = request.state === "refused" && stored.comment_id === null;
  if (shown_state === request.state || isOnCardOnly) {
    return;
  }
  const known = { id: stored.comment_id, tried: true };
  const comment_id = await postOrRewrite(scope, commentOf(request, operation), known);
  await noteShowing(scope.db, scope.repository.id, request.request_id, {
    comment_id,
    shown_state: request.state,
  });
}

function commentOf(request: TypedRequest, operation: Operation): WantedComment {
  const markdown = requestComment(request, operation);
  return { number: request.unit, markdown, marker: requestMarker(request) };
}
