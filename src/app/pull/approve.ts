import { approveForm, unknownTimeRefusal, unsettledRefusal } from "../../rules/commands/approve.js";
import { headAt, unsettledPushes } from "../../rules/commands/pushes.js";
import { approverProblem } from "../../rules/gate/approvals/approver.js";
import { isSoleWriter } from "../access.js";
import type { Call, Outcome, Refusal } from "../commands/handler.js";
import type { Scope } from "../scope.js";
import { bindTo } from "./binding.js";
import type { PullContext } from "./context.js";
import { altersChange, hasPushed, knownHeads, momentOf, pushChain } from "./pushes.js";

export async function approveCommand(
  scope: Scope,
  context: PullContext,
  { command, post, role }: Call,
): Promise<Outcome> {
  const { pull } = context;
  const { gate } = context.candidate.target.policy;
  const form = approveForm(command, pull.head, await knownHeads(scope, context));
  if (form.kind === "cancel") {
    return {};
  }

  const pushed = await hasPushed(scope, context, post.author);
  const sole_writer = pushed && (await isSoleWriter(scope, "fresh"));
  const authorship = { author: pull.author, sole_writer };
  const approver = { person: post.author, role, via_app: post.via_app };
  const bar = approverProblem({ ...approver, pushed: false }, authorship, gate);
  if (bar !== null) {
    return { refusal: bar };
  }
  if (form.kind === "refused") {
    return { refusal: form.why };
  }
  const meant =
    form.kind === "named" ? { head: pull.head } : await settledHead(scope, context, post);
  if ("refusal" in meant) {
    return meant;
  }

  const binding = await bindTo(scope, context, meant.head, post.created_at);
  // A pusher's word is kept with its refusal: the gate must not go on waiting for that owner.
  const refusal = approverProblem({ ...approver, pushed }, authorship, gate);
  return refusal === null ? { binding } : { refusal, binding };
}

/** The head that a bare `/approve` meant, if its writer can have seen that change. */
async function settledHead(
  scope: Scope,
  context: PullContext,
  post: Call["post"],
): Promise<{ head: string } | Refusal> {
  const { pull } = context;
  const { settle_seconds } = context.candidate.target.policy.gate;
  const chain = await pushChain(scope, context);
  const moment = await momentOf(scope, context, post);
  for (const push of unsettledPushes(chain, moment, settle_seconds)) {
    if (await altersChange(scope, context, push)) {
      return { refusal: unsettledRefusal(pull.head, settle_seconds) };
    }
  }
  const head = headAt(chain, moment);
  return head === null ? { refusal: unknownTimeRefusal(pull.head) } : { head };
}
