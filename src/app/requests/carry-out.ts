import { addLabels } from "../../github/write/issues.js";
import { requestedPost } from "../../markdown/requests/comment.js";
import type { Operation } from "../../model/requests/operation.js";
import type { TypedRequest } from "../../model/requests/request.js";
import { quoted } from "../../rules/operators/words.js";
import { adoptPlan } from "../agent/plan/adopt.js";
import { ensureOwnIssue } from "../own-issue.js";
import { postOnce } from "../post-once.js";
import type { Scope } from "../scope.js";
import { startRun } from "./operator.js";
import { close, merge } from "./pull.js";

/** Gives the outcome. Safe to repeat: each write looks first, or changes nothing a second time. */
export async function carryOut(
  scope: Scope,
  request: TypedRequest,
  operation: Operation,
): Promise<string> {
  const { request_id, unit } = request;
  switch (operation.type) {
    case "comment": {
      const number = operation.number ?? unit;
      const marker = `<!-- proofgate:requested ${request_id} -->`;
      await postOnce(scope, { number, markdown: requestedPost(request, operation.body), marker });
      return `The comment is on #${number}.`;
    }
    case "label": {
      const number = operation.number ?? unit;
      await addLabels(scope.api, number, operation.labels);
      return `#${number} is labelled.`;
    }
    case "open_issue": {
      const { title, labels } = operation;
      const issue = { title, labels, body: requestedPost(request, operation.body) };
      const opened = await ensureOwnIssue(scope, {
        ...issue,
        key: `request:${request_id}`,
        owner: null,
        adoptSince: request.filed_at,
      });
      return `Opened #${opened.number}.`;
    }
    case "run_operator":
      await startRun(scope, request, operation);
      return `Started ${quoted(operation.operator)}: its result comes as a comment on #${unit}.`;
    case "close_pull":
      return close(scope, operation.number);
    case "merge_pull":
      return merge(scope, request, operation);
    case "adopt_plan":
      return adoptPlan(scope, request, operation);
  }
}
