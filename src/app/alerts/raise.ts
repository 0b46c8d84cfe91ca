import type { Alert } from "../../model/brakes/alert.js";
import { HOUR_MS } from "../../model/config/duration.js";
import { secretsSchema } from "../../model/config/gate.js";
import { redact } from "../../model/secrets.js";
import { subjectIn } from "../../model/subject.js";
import { timeBefore } from "../../model/time.js";
import { keepAlert, wasRaisedSince } from "../../store/alerts/alerts.js";
import { lockChain } from "../../store/ledger.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Db } from "../../store/tables.js";
import { inTransaction } from "../../store/transaction.js";
import type { Scope } from "../scope.js";

const COOL_DOWN_MS = HOUR_MS;

/** Queues an alert with the caller's commit, unless its like was raised within the cool-down. */
export async function raiseAlert(
  scope: Pick<Scope, "repository" | "alertWebhook" | "now">,
  db: Db,
  alert: Alert,
): Promise<void> {
  if (scope.alertWebhook === undefined) {
    return;
  }
  const { repository } = scope;
  const now = scope.now();
  const since = timeBefore(now, COOL_DOWN_MS);
  await inTransaction(db, async (tx) => {
    await lockChain(tx, repository.id);
    if (!(await wasRaisedSince(tx, repository.id, alert, since))) {
      const message = redact(alert.message, secretsSchema.parse({}));
      await keepAlert(tx, repository.id, { ...alert, message }, now);
      await enqueue(tx, [subjectIn(repository, "alert", "")]);
    }
  });
}

/** A page under the repository's address, where the server knows its own. */
export function dashboardUrl({ publicUrl, repository }: Scope, page = ""): string | null {
  return publicUrl ? `${publicUrl}/repos/${repository.full_name}${page}` : null;
}
