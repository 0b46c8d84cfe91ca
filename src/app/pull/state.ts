import { redact } from "../../model/secrets.js";
import type { PullThread } from "../../model/thread.js";
import { findPull, notePull, type StoredPull } from "../../store/gate/pulls.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { inTransaction } from "../../store/transaction.js";
import { secretsInForce } from "../policy/secrets.js";
import { type Scope, threadIn } from "../scope.js";
import { leaveHead } from "./claim.js";
import { neighboursOf } from "./neighbours.js";

/** Stores how a pull request stands. When it has moved, so has something for those around it. */
export async function noteState(scope: Scope, pull: PullThread): Promise<StoredPull> {
  const { db, repository } = scope;
  const secrets = await secretsInForce(db, repository.id);
  const title = redact(pull.title, secrets);
  const before = await findPull(db, threadIn(scope, pull.number));
  if (before !== null && before.head !== pull.head) {
    await leaveHead(scope, before);
  }
  const hasMoved =
    before !== null &&
    (before.state !== pull.state || before.head !== pull.head || before.title !== title);
  const neighbours = hasMoved ? await neighboursOf(scope, before) : [];
  return inTransaction(db, async (tx) => {
    const stored = await notePull(tx, repository.id, { ...pull, title });
    await enqueue(tx, neighbours);
    return stored;
  });
}
