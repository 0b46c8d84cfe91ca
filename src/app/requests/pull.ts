import { type PullReading, readPull } from "../../github/read/pull.js";
import { closePull, mergePull } from "../../github/write/merge.js";
import { decisionSchema } from "../../model/gate/decision.js";
import type { OperationOf } from "../../model/requests/operation.js";
import type { TypedRequest } from "../../model/requests/request.js";
import { UserError } from "../../model/user-error.js";
import { shortSha } from "../../rules/gate/words.js";
import { quoted } from "../../rules/operators/words.js";
import { mergeObstacle } from "../../rules/requests/merge.js";
import { findDecision } from "../../store/gate/decisions.js";
import { reconcilePull } from "../pull/reconcile.js";
import type { Scope } from "../scope.js";

type Merge = OperationOf<"merge_pull">;

/** The pull request as it is now, which is what will be shown. A merge is bound to that head. */
export async function pinPull(
  scope: Scope,
  operation: Merge | OperationOf<"close_pull">,
): Promise<Pick<TypedRequest, "operation" | "pull">> {
  const { number, title, base_ref, head, state } = (await pullNumbered(scope, operation.number))
    .pull;
  if (state !== "open") {
    throw new UserError(`#${number} is ${state} already.`);
  }
  const pull = { title, base_ref };
  if (operation.type === "close_pull") {
    return { operation, pull };
  }
  if (!head.startsWith(operation.head ?? "")) {
    throw new UserError(
      `The head of #${number} is ${quoted(shortSha(head))}, not the commit that was named.`,
    );
  }
  return { operation: { ...operation, head }, pull };
}

export async function close(scope: Scope, number: number): Promise<string> {
  const { state } = (await pullNumbered(scope, number)).pull;
  if (state === "merged") {
    throw new UserError(`#${number} was merged in the meantime.`);
  }
  if (state === "open") {
    await closePull(scope.api, number);
  }
  return `#${number} is closed.`;
}

/** The gate judges afresh: an approval may have been taken back with no event. */
export async function merge(
  scope: Scope,
  request: TypedRequest,
  operation: Merge,
): Promise<string> {
  const { number, method, head } = operation;
  const decision = await reconcilePull(scope, number);
  const judged =
    decision &&
    (await findDecision(scope.db, scope.repository.id, `pull:${number}`, decisionSchema));
  const { pull, checks } = await pullNumbered(scope, number);
  const shown = { head, base_ref: request.pull?.base_ref ?? null };
  const isDone = pull.state === "merged" && pull.head === head && pull.base_ref === shown.base_ref;
  if (!isDone) {
    const obstacle =
      mergeObstacle({ shown, pull, checks, judged }) ??
      (await mergePull(scope.api, number, { method, head: pull.head }));
    if (obstacle !== null) {
      throw new UserError(`#${number} was not merged. ${obstacle}`);
    }
  }
  return `#${number} is merged at ${quoted(shortSha(pull.head))}.`;
}

async function pullNumbered(scope: Scope, number: number): Promise<PullReading> {
  const reading = await readPull(scope.api, number, []);
  if (reading === null) {
    throw new UserError(`#${number} is no pull request of this repository.`);
  }
  return reading;
}
