import { code } from "../../../markdown/text.js";
import { subjectIn } from "../../../model/subject.js";
import { planMark, reviewMark } from "../../../rules/agent/errand/order.js";
import { valueWhenWritten } from "../../../rules/commands/approve.js";
import { shortSha } from "../../../rules/gate/words.js";
import { attemptsOn } from "../../../store/agent/attempts.js";
import { enqueue } from "../../../store/queue/enqueue.js";
import type { Call, Outcome } from "../../commands/handler.js";
import type { Place } from "../../operators/place.js";
import { type Scope, threadIn } from "../../scope.js";
import { readSituation } from "../situation.js";
import { isApproved, saidIn } from "../vouched.js";

const NOT_VOUCHED =
  "An app, or someone without write access, wrote or edited this unit, and an agent is given none of their words. Comment `/run Plan` again, and say what is wanted in your own words on the lines below it.";

/** The order is for the unit as it was when the command was written. */
export async function orderPlan(scope: Scope, unit: number, { post }: Call): Promise<Outcome> {
  const situation = await readSituation(scope, unit);
  if (situation === null) {
    return { refusal: "The issue is no longer a unit." };
  }
  const { issue, attempts, by_writers } = situation;
  const latest = attempts.at(-1);
  if (latest?.state === "running" && latest.operator === "Plan") {
    return { refusal: "An agent is drafting a plan now. Wait for that to end." };
  }
  const ownWords = await saidIn(
    scope,
    situation.hands.comments.filter(({ id }) => id === post.id),
  );
  if (!by_writers && !isApproved(situation) && ownWords.length === 0) {
    return { refusal: NOT_VOUCHED };
  }
  const text = { present: planMark(issue), seen: null, changed_at: issue.edited_at };
  const about = valueWhenWritten(text, post.created_at);
  return about === null
    ? { refusal: "The unit was edited after it. Read it again, then comment `/run Plan`." }
    : { about };
}

export async function orderReview(
  scope: Scope,
  { thread, units, commit }: Place,
): Promise<Outcome> {
  if (thread?.kind !== "pull") {
    return { refusal: "`Review` is given on a pull request." };
  }
  const unit = units.find(({ open }) => open)?.number;
  if (unit === undefined) {
    return {
      refusal:
        "A review goes by a unit's plan and budget, and this pull request names no open unit. Add `Closes #N` to its description.",
    };
  }
  const latest = (await attemptsOn(scope.db, threadIn(scope, unit))).at(-1);
  const isUnderWay = latest?.state === "running" && latest.operator === "Review";
  if (isUnderWay && latest.pull_number === thread.number) {
    return { refusal: "An agent is reviewing it now. Wait for that to end." };
  }
  return {
    about: reviewMark(unit),
    reply: `An agent will review ${code(shortSha(commit))}. The card of #${unit} shows where that stands.`,
    effect: (tx) => enqueue(tx, [subjectIn(scope.repository, "issue", unit)]),
  };
}
