import type { EditedIssue } from "../../github/read/own-issue.js";
import { readSheet } from "../../markdown/weekly/boxes.js";
import type { Box, Edit, Refusal, Sheet } from "../../model/weekly.js";
import { type Tick, unansweredTicks } from "../../rules/weekly/ticks.js";
import { inTransaction } from "../../store/transaction.js";
import { boxesOf, keepBox } from "../../store/weekly/boxes.js";
import { type StoredWeek, weekKey } from "../../store/weekly/weeks.js";
import { canWrite } from "../access.js";
import { record } from "../ledger.js";
import { knownOwnIssue } from "../own-issue.js";
import type { Scope } from "../scope.js";
import { carryOut } from "./actions.js";

/** Accepts or refuses each new tick, on the record. Nothing is carried out yet. */
export async function answerTicks(
  scope: Scope,
  week: StoredWeek,
  issue: EditedIssue,
  delivered: readonly Edit<Sheet>[],
): Promise<void> {
  const ownLogin = await scope.botLogin();
  const history = issue.edits
    .filter(({ editor }) => editor?.login !== ownLogin)
    .map((edit) => ({ ...edit, before: readSheet(edit.before), after: readSheet(edit.after) }));
  const boxes = await boxesOf(scope.db, scope.repository.id);
  const present = readSheet(issue.body);
  const ticks = unansweredTicks({ boxes, written: week.written, history, delivered, present });

  const byId = new Map(boxes.map((box) => [box.id, box]));
  for (const tick of ticks) {
    const box = byId.get(tick.box_id);
    if (box?.ticked === null) {
      byId.set(box.id, await answer(scope, week, box, tick));
    }
  }
}

/** Every action is safe to repeat, so one that a crash cut short is simply begun again. */
export async function carryOutAccepted(scope: Scope): Promise<void> {
  for (const box of await boxesOf(scope.db, scope.repository.id)) {
    if (box.state !== "accepted" || box.ticked === null) {
      continue;
    }
    const key = `weekly:${box.id}.${box.refusals.length}`;
    const issue = (await knownOwnIssue(scope, weekKey(box.week)))?.number ?? null;
    const result = await carryOut(scope, box.action, {
      key,
      login: box.ticked.person.login,
      issue,
    });
    const settled: Box =
      "outcome" in result
        ? { ...box, state: "done", outcome: result.outcome }
        : refused(box, { ...box.ticked, cause: "failed", detail: result.refusal });
    await inTransaction(scope.db, async (tx) => {
      await keepBox(tx, scope.repository.id, settled);
      const input = { box_id: box.id, action: box.action, result };
      await record(scope, tx, { kind: "tick_outcome", subject: weekKey(box.week), input });
    });
  }
}

async function answer(scope: Scope, week: StoredWeek, box: Box, tick: Tick): Promise<Box> {
  const { person, showing } = tick;
  const cause = await objectionTo(scope, tick);
  const answered: Box =
    cause === null && person !== null
      ? { ...box, state: "accepted", ticked: { person, showing } }
      : refused(box, { person, showing, cause: cause ?? "ticker_unknown", detail: null });
  await inTransaction(scope.db, async (tx) => {
    await keepBox(tx, scope.repository.id, answered);
    await record(scope, tx, {
      kind: "tick",
      subject: weekKey(week.week),
      ...(person !== null && { actor: person.login }),
      input: { ...tick, action: box.action },
      verdict: cause === null ? "ACCEPT" : "REJECT",
      reason_codes: cause === null ? [] : [cause],
      actions: cause === null ? [box.action] : [],
    });
  });
  return answered;
}

async function objectionTo(
  scope: Scope,
  { person, intact }: Tick,
): Promise<Refusal["cause"] | null> {
  if (person === null) {
    return "ticker_unknown";
  }
  if (!(await canWrite(scope, person, "fresh"))) {
    return "no_access";
  }
  return intact ? null : "text_edited";
}

function refused(box: Box, refusal: Refusal): Box {
  const state = box.state === "lapsed" ? "lapsed" : "open";
  return { ...box, state, ticked: null, refusals: [...box.refusals, refusal] };
}
