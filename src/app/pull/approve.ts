import { approveForm, unknownTimeRefusal, unsettledRefusal } from "../../rules/commands/approve.js";
import { headAt, unsettledPushes } from "../../rules/commands/pushes.js";
import { approverProblem } from "../../rules/gate/approvals/approver.js";
import { isSoleWriter } from "../access.js";
import type { Call, Outcome } from "../commands/handler.js";
import type { Scope } from "../scope.js";
import { bindTo } from "./binding.js";
import type { PullContext } from "./context.js";
import { altersChange, hasPushed, momentOf, pushChain } from "./pushes.js";

export async function approveCommand(
  scope: Scope,
  context: PullContext,
  { command, post, role }: Call,
): Promise<Outcome> {
  const { pull } = context;
  const { gate } = context.candidate.target.policy;
  const form = approveForm(command, pull.head);
  if (form.kind === "cancel") {
    return {};
  }

  const pushed = await hasPushed(scope, context, post.author);
  const authorship = {
    author: pull.author,
    sole_writer: pushed && (await isSoleWriter(scope, "fresh")),
  };
  const approver = { person: post.author, role, via_app: post.via_app, pushed };
  const problem = approverProblem(approver, authorship, gate);
  if (problem !== null) {
    return { refusal: problem };
  }
  if (form.kind === "refused") {
    return { refusal: form.why };
  }
  if (form.kind === "named") {
    return { binding: await bindTo(scope, context, pull.head, post.created_at) };
  }

  const chain = await pushChain(scope, context);
  const moment = await momentOf(scope, context, post.created_at);
  for (const push of unsettledPushes(chain, moment, gate.settle_seconds)) {
    if (await altersChange(scope, context, push)) {
      return { refusal: unsettledRefusal(pull.head, gate.settle_seconds) };
    }
  }
  const head = headAt(chain, moment);
  return head === null
    ? { refusal: unknownTimeRefusal(pull.head) }
    : { binding: await bindTo(scope, context, head, post.created_at) };
}
