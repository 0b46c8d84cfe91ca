import { z } from "zod";
import { filedOperationSchema } from "../../model/requests/operation.js";
import { requestStateSchema, type TypedRequest } from "../../model/requests/request.js";

/** An `/approve ID` or a `/reject ID` by a person with write access. */
export const answerFactsSchema = z.object({
  request_id: z.string(),
  state: requestStateSchema,
  operation: filedOperationSchema.nullable(),
  expires_at: z.string(),
  answer: z.enum(["approve", "reject"]),
  /** The answer's comment was edited or deleted before the App read it. */
  withdrawn: z.boolean(),
  /** The App's comment that shows the operation: `not_yet` if the answer is older than it. */
  shown: z.enum(["intact", "altered", "not_yet"]),
  now: z.string(),
});
export type AnswerFacts = z.infer<typeof answerFactsSchema>;

export type AnswerCode =
  "approved" | "denied" | "altered" | "expired" | "answered" | "not_shown" | "withdrawn";

export interface AnswerDecision {
  /** DEGRADE leaves the request as it is. */
  verdict: "ACCEPT" | "REJECT" | "DEGRADE";
  reason_codes: [AnswerCode];
  missing_fields: [];
  actions: AnswerFacts["operation"][];
}

export function decideAnswer(facts: AnswerFacts): AnswerDecision {
  const code = codeOf(facts);
  const grounds: Pick<AnswerDecision, "reason_codes" | "missing_fields"> = {
    reason_codes: [code],
    missing_fields: [],
  };
  if (code === "approved") {
    return { ...grounds, verdict: "ACCEPT", actions: [facts.operation] };
  }
  const ends = code === "denied" || code === "altered";
  return { ...grounds, verdict: ends ? "REJECT" : "DEGRADE", actions: [] };
}

/** Its time is up, though its state may not say so yet. */
export function isOverdue(
  request: Pick<TypedRequest, "state" | "expires_at">,
  now: string,
): boolean {
  return isUnanswered(request) && Date.parse(now) >= Date.parse(request.expires_at);
}

export function isUnanswered({ state }: Pick<TypedRequest, "state">): boolean {
  return state === "filed" || state === "waiting";
}

function codeOf(facts: AnswerFacts): AnswerCode {
  if (facts.state === "expired" || isOverdue(facts, facts.now)) {
    return "expired";
  }
  if (!isUnanswered(facts)) {
    return "answered";
  }
  if (facts.answer === "reject") {
    return "denied";
  }
  if (facts.withdrawn) {
    return "withdrawn";
  }
  if (facts.state === "filed" || facts.shown === "not_yet") {
    return "not_shown";
  }
  return facts.shown === "altered" ? "altered" : "approved";
}
