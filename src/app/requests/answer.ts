import { requestMarker, requestStanding } from "../../markdown/requests/comment.js";
import { clip, code } from "../../markdown/text.js";
import { aboutRequest, namedRequest, type TypedRequest } from "../../model/requests/request.js";
import { redact } from "../../model/secrets.js";
import type { Comment } from "../../model/thread.js";
import { type AnswerCode, type AnswerFacts, decideAnswer } from "../../rules/requests/answer.js";
import { findRequest, type StoredRequest } from "../../store/requests/requests.js";
import type { Db } from "../../store/tables.js";
import type { Call, Handler, Handlers, Outcome } from "../commands/handler.js";
import type { Commented } from "../own-comment.js";
import { secretsInForce } from "../policy/secrets.js";
import type { Scope } from "../scope.js";
import { type Changes, moveRequest } from "./move.js";

const ALTERED =
  "The comment that showed it was edited or deleted, so what was approved can't be known. It must be asked for again.";

const REFUSALS: Record<Exclude<AnswerCode, "approved" | "denied" | "answered">, string> = {
  altered: ALTERED,
  expired: "That request got no answer in time, and is denied. It must be asked for again.",
  not_shown: "That request had not been shown yet. Read its comment, then answer again.",
  withdrawn: "Your comment was edited or deleted. Write it again as a new one.",
};

/** Takes each `/approve` and `/reject` that names a request, so no other handler sees one. */
export function withRequestAnswers(scope: Scope, issue: Commented, handlers: Handlers): Handlers {
  function taking(answer: AnswerFacts["answer"], otherwise: string): Handler {
    return (call) => {
      const named = namedRequest(call.command.argument);
      return named === null
        ? (handlers[answer]?.(call) ?? { refusal: otherwise })
        : answerRequest(scope, issue, call, { ...named, answer });
    };
  }
  return {
    ...handlers,
    approve: taking(
      "approve",
      "This issue is not a unit: give it a label such as `unit:case` first.",
    ),
    reject: taking(
      "reject",
      "It works on a pull request. Here it needs a request's id: `/reject REQUEST_ID`.",
    ),
  };
}

interface Answer extends Pick<AnswerFacts, "request_id" | "answer"> {
  rest: string;
}

async function answerRequest(
  scope: Scope,
  issue: Commented,
  { post }: Call,
  { request_id, answer, rest }: Answer,
): Promise<Outcome> {
  const stored = await findRequest(scope.db, scope.repository.id, request_id);
  if (stored?.request.unit !== issue.number) {
    const where = stored === null ? "" : ` Answer it on #${stored.request.unit}.`;
    return { refusal: `There is no request ${code(clip(request_id, 40))} here.${where}` };
  }
  if (answer === "approve" && rest !== "") {
    return { refusal: "Nothing may follow the request's id. Put any remark on the next line." };
  }
  const { request } = stored;
  const { state, operation, expires_at } = request;
  const facts: AnswerFacts = {
    request_id,
    state,
    operation,
    expires_at,
    answer,
    withdrawn: issue.comments.find(({ id }) => id === post.id)?.edited ?? true,
    shown: showingOf(stored, issue.comments, post.id),
    now: scope.now(),
  };
  const decision = decideAnswer(facts);
  const { login } = post.author;
  const entry = { ...decision, kind: "request_decision", actor: login, input: facts };
  const move = async (db: Db, changes: Changes): Promise<void> => {
    await moveRequest(scope, db, { from: request, changes, entry });
  };
  const about = aboutRequest(request_id);
  const [reason] = decision.reason_codes;
  switch (reason) {
    case "approved":
      return { about, effect: (tx) => move(tx, { state: "approved", answered_by: login }) };
    case "denied": {
      const outcome = await denialOf(scope, rest);
      return { about, effect: (tx) => move(tx, { state: "denied", answered_by: login, outcome }) };
    }
    case "altered":
      await move(scope.db, { state: "refused", outcome: ALTERED });
      return { refusal: ALTERED };
    case "answered":
      return { refusal: `${requestStanding(request)} already.` };
    default:
      return { refusal: REFUSALS[reason] };
  }
}

/** The App never edits the comment of a request that waits, so any edit is someone else's. */
function showingOf(
  { request, comment_id }: StoredRequest,
  comments: readonly Comment[],
  answerId: number,
): AnswerFacts["shown"] {
  const marker = requestMarker(request);
  const shown = comments.find(
    ({ id, ours, body }) => id === comment_id || (ours && body.endsWith(marker)),
  );
  const id = shown?.id ?? comment_id;
  if (id === null || id > answerId) {
    return "not_yet";
  }
  return shown === undefined || shown.edited ? "altered" : "intact";
}

async function denialOf(scope: Scope, reason: string): Promise<TypedRequest["outcome"]> {
  const secrets = await secretsInForce(scope.db, scope.repository.id);
  return reason === "" ? null : `The reason given: ${clip(redact(reason, secrets), 500)}`;
}
