import type { Feedback } from "../../model/agent/attempt.js";
import { type CommandRecord, commandKey } from "../../model/command-record.js";
import type { Decision } from "../../model/gate/decision.js";
import type { Reason } from "../../model/gate/reasons.js";
import type { Unit } from "../../model/unit.js";
import { inOrderWritten } from "../commands/standing.js";
import { quote } from "../gate/words.js";

/** A review that requests changes. `words` has only what people with write access wrote. */
export interface ChangeRequest {
  id: number;
  login: string;
  words: string;
}

export interface PullStanding {
  unit: Unit;
  head: string;
  conflicting: boolean;
  /** The gate's, for this head. Null until there is one. */
  decision: Decision | null;
  commands: readonly CommandRecord[];
  change_requests: readonly ChangeRequest[];
}

/** What stands against an agent's pull request and is the agent's to mend. */
export function feedbackOn(pull: PullStanding): Feedback[] {
  const conflict: Feedback = {
    key: `conflict:${pull.head}`,
    kind: "conflict",
    summary: "The pull request conflicts with the default branch.",
    detail: null,
  };
  return [
    ...(pull.conflicting ? [conflict] : []),
    ...(pull.decision?.reasons ?? []).flatMap(
      (reason) => fromPerson(reason, pull) ?? fromChecks(reason, pull) ?? [],
    ),
  ];
}

function fromPerson({ code, subject: login }: Reason, pull: PullStanding): Feedback | null {
  const review = pull.change_requests.findLast((each) => each.login === login);
  if (code === "changes_requested" && review !== undefined) {
    const summary = `${quote(login)} requested changes.`;
    return { key: `review:${review.id}`, kind: "review", summary, detail: review.words || null };
  }
  const rejection = inOrderWritten(pull.commands).findLast(
    ({ command, post }) => command.name === "reject" && post.author.login === login,
  );
  if (code === "rejected" && rejection !== undefined) {
    return {
      key: `reject:${commandKey(rejection)}`,
      kind: "rejection",
      summary: `${quote(login)} rejected the change.`,
      detail: `${rejection.command.argument}\n${rejection.command.body}`.trim() || null,
    };
  }
  return null;
}

/** Held back until every check has reported, so that one attempt can mend them all. */
function fromChecks(reason: Reason, { unit, head, decision }: PullStanding): Feedback | null {
  if (decision === null || decision.running) {
    return null;
  }
  const { code, subject, message: summary } = reason;
  const key = `${code}:${subject}:${head}`;
  if (code === "endpoint_failed" || code === "evidence_weak") {
    const row = decision.endpoints.find(
      ({ endpoint_id, state }) => endpoint_id === subject && state !== "passed",
    );
    return { key, kind: "evidence", summary, detail: row?.log_excerpt ?? null };
  }
  // An acceptance item that names no test is a person's to tick.
  const lacksTest =
    code === "criteria_open" &&
    unit.acceptance.some(({ test, text }) => test !== null && summary.includes(quote(text)));
  return code === "scope_incomplete" || lacksTest
    ? { key, kind: "gate", summary, detail: null }
    : null;
}
