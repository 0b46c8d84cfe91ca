import { listDeliveries } from "../github/read/installations.js";
import { redeliver } from "../github/write/deliveries.js";
import { APP_SUBJECT, type Subject } from "../model/subject.js";
import { timeAfter } from "../model/time.js";
import { planRedelivery } from "../rules/redelivery.js";
import { findMark, moveMark } from "../store/periods.js";
import { wakeAt } from "../store/queue/timers.js";
import type { Services } from "./services.js";

export const REDELIVERY: Subject = { ...APP_SUBJECT, id: "redelivery" };

const NEXT_BATCH_MS = 60_000;

/** GitHub never tries a webhook again by itself. Its log is read on from where the last look ended. */
export async function redeliverFailures({ db, github, log }: Services): Promise<void> {
  const app = await github.as();
  const plan = planRedelivery(await listDeliveries(app, await findMark(db, REDELIVERY.id)));
  for (const id of plan.ids) {
    await redeliver(app, id);
  }
  if (plan.ids.length > 0) {
    log.info({ count: plan.ids.length, more: plan.more }, "Asked GitHub for missed webhooks");
  }
  if (plan.resume_at !== null) {
    await moveMark(db, REDELIVERY.id, plan.resume_at);
  }
  if (plan.more) {
    await wakeAt(db, REDELIVERY, timeAfter(github.clock.now(), NEXT_BATCH_MS));
  }
}
