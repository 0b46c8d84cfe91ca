import { HANDOFF_LIMITS, type HandoffNote } from "../../model/requests/handoff.js";
import { redact } from "../../model/secrets.js";
import { subjectIn, subjectName } from "../../model/subject.js";
import { UserError } from "../../model/user-error.js";
import { daysBefore } from "../../rules/weekly/calendar.js";
import { lockChain } from "../../store/ledger.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { keepHandoff, latestHandoffs } from "../../store/requests/handoffs.js";
import { inTransaction } from "../../store/transaction.js";
import { record } from "../ledger.js";
import { secretsInForce } from "../policy/secrets.js";
import { requireOpenUnit } from "../requests/unit.js";
import { type Scope, threadIn } from "../scope.js";

/** The note reaches briefs, so the caller must have seen to it that its author has write access. */
export async function leaveHandoff(
  scope: Scope,
  unit: number,
  { author, text }: Omit<HandoffNote, "at">,
): Promise<HandoffNote> {
  const { db, repository } = scope;
  await requireOpenUnit(scope, unit);
  const secrets = await secretsInForce(db, repository.id);
  const note = { author, text: redact(text, secrets), at: scope.now() };
  const thread = threadIn(scope, unit);
  const issue = subjectIn(repository, "issue", unit);
  return inTransaction(db, async (tx) => {
    await lockChain(tx, repository.id);
    const earlier = await latestHandoffs(tx, thread, HANDOFF_LIMITS.inDay);
    const [last] = earlier;
    if (last?.author === author && last.text === note.text) {
      return last;
    }
    const since = daysBefore(note.at, 1);
    if (earlier.filter(({ at }) => at > since).length >= HANDOFF_LIMITS.inDay) {
      throw new UserError(
        `A unit takes at most ${HANDOFF_LIMITS.inDay} handoff notes in 24 hours.`,
      );
    }
    await keepHandoff(tx, thread, note);
    await record(scope, tx, {
      kind: "handoff",
      actor: author,
      subject: subjectName(issue),
      input: note,
    });
    await enqueue(tx, [issue]);
    return note;
  });
}
