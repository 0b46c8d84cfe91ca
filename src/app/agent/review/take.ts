import { unless } from "../../../github/errors.js";
import { readReviewing } from "../../../github/read/agent/pull.js";
import { compareCommits } from "../../../github/read/git.js";
import { commentInReview, hasMarkedReview } from "../../../github/write/reviews.js";
import { type Reviewed, reviewPost } from "../../../markdown/agent/review/post.js";
import { type ReviewAnswer, reviewAnswerSchema } from "../../../model/agent/review/findings.js";
import { readAnswer } from "../../../rules/agent/errand/answer.js";
import type { ReviewOrder } from "../../../rules/agent/errand/order.js";
import { decideReview, type ReviewFacts, spansOf } from "../../../rules/agent/review/decide.js";
import { quote, shortSha } from "../../../rules/gate/words.js";
import { counted } from "../../../rules/status/wording.js";
import { recordDecision } from "../../ledger.js";
import { orRefusal } from "../../or-refusal.js";
import type { Scope } from "../../scope.js";
import type { Returned, Taken } from "../operator.js";
import { ordersOn } from "./orders.js";

const CLOSED: Taken = { outcome: "outdated", detail: "The pull request was closed while it ran." };

/** Posts an agent's findings as one review that only comments. */
export async function takeReview(scope: Scope, returned: Returned): Promise<Taken> {
  const { attempt, handback, plan } = returned;
  const read = readAnswer(handback, reviewAnswerSchema, plan.secrets);
  if ("outcome" in read) {
    return read;
  }
  const { answer } = read;
  const orders = await ordersOn(scope, attempt.pull_number ?? 0, attempt.unit_number);
  const order = orders.find(({ key }) => key === attempt.round);
  if (order === undefined) {
    throw new TypeError("A review was run that no command asked for.");
  }
  const facts = await factsOf(scope, order, answer);
  const decision = decideReview(facts);
  await recordDecision(scope, {
    kind: "review_decision",
    subject: `review:${order.pull}`,
    commit: order.covers,
    input: facts,
    policy: null,
    decision,
    reason_codes: decision.reason_codes,
    essence: [attempt.attempt_id, decision],
  });
  const [action] = decision.actions;
  if (action === undefined) {
    return CLOSED;
  }
  const moved_to = decision.reason_codes.includes("stale") ? facts.present_head : null;
  const reviewed = { agent: attempt.agent ?? "", answer, head: order.covers, moved_to };
  const marker = `<!-- proofgate:review ${attempt.attempt_id} -->`;
  const refused = await orRefusal(() => post(scope, order.pull, reviewed, { ...action, marker }));
  const findings = counted(answer.findings.length, "finding");
  return refused
    ? { outcome: "lost", detail: `Its review could not be posted. ${refused.refusal}` }
    : {
        outcome: "delivered",
        detail: `It reported ${findings} on ${quote(shortSha(order.covers))}.`,
      };
}

async function factsOf(
  scope: Scope,
  order: ReviewOrder,
  { findings }: ReviewAnswer,
): Promise<ReviewFacts> {
  const pull = await readReviewing(scope.api, order.pull);
  const named = new Set(findings.flatMap(({ path }) => path ?? []));
  const comparison =
    named.size > 0 && order.merge_base !== null
      ? await compareCommits(scope.api, order.merge_base, order.covers)
      : null;
  return {
    open: pull?.state === "open",
    reviewed_head: order.covers,
    present_head: pull?.head ?? order.covers,
    places: findings.map(({ path, line }) => ({ path, line })),
    shown: (comparison?.files ?? [])
      .filter(({ path }) => named.has(path))
      .map(({ path, patch }) => ({ path, spans: spansOf(patch ?? "") })),
  };
}

/** Looks first, since an earlier try may have taken effect. */
async function post(
  scope: Scope,
  pull: number,
  reviewed: Reviewed,
  { threads, marker }: { threads: readonly number[]; marker: string },
): Promise<undefined> {
  if (await hasMarkedReview(scope.api, pull, { author: await scope.botLogin(), marker })) {
    return;
  }
  const send = (commit: string | null, threaded: readonly number[]): Promise<void> => {
    const { body, threads } = reviewPost(reviewed, threaded);
    return commentInReview(scope.api, pull, { commit, body: `${body}\n\n${marker}`, threads });
  };
  // GitHub refuses a whole review for one line that it can't place, as after a forced push.
  if ((await unless([422], send(reviewed.head, threads))) === null) {
    await send(null, []);
  }
}
