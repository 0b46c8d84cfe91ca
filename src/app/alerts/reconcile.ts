import { alertBody } from "../../markdown/alerts/message.js";
import { DAY_MS, MINUTE_MS } from "../../model/config/duration.js";
import { subjectIn } from "../../model/subject.js";
import { timeAfter, timeBefore } from "../../model/time.js";
import { forgetAlerts, markSent, unsentAlerts } from "../../store/alerts/alerts.js";
import { wakeAt } from "../../store/queue/timers.js";
import type { Scope } from "../scope.js";
import { postAlert } from "./post.js";

const TRY_AGAIN_MS = 15 * MINUTE_MS;

/** Sends a repository's alerts in order. One that a day has not delivered is no longer news. */
export async function reconcileAlert(scope: Scope): Promise<void> {
  const { db, repository, alertWebhook: webhook } = scope;
  const subject = subjectIn(repository, "alert", "");
  await forgetAlerts(db, repository.id, timeBefore(scope.now(), DAY_MS));
  if (webhook === undefined) {
    return;
  }
  // Set first, so that an outage longer than the queue's retries loses nothing.
  await wakeAt(db, subject, timeAfter(scope.now(), TRY_AGAIN_MS));
  for (const alert of await unsentAlerts(db, repository.id)) {
    const seconds = await postAlert(webhook.url, alertBody(alert, repository.full_name, webhook));
    if (seconds !== null) {
      await wakeAt(db, subject, timeAfter(scope.now(), seconds * 1000));
      return;
    }
    await markSent(db, alert.alert_id, scope.now());
  }
  await wakeAt(db, subject, null);
}
