import { MINUTE_MS } from "../model/config/duration.js";
import { APP_SUBJECT } from "../model/subject.js";
import { claimPeriod, moveMark } from "../store/periods.js";
import { enqueue } from "../store/queue/enqueue.js";
import { enqueueDue } from "../store/queue/timers.js";
import type { Services } from "./services.js";
import { SWEEP_PERIOD } from "./sweep.js";

const TICK_MS = 15_000;
const SWEEP_EVERY_MS = 5 * MINUTE_MS;

/** Sweeps at once, for what was missed while no server ran, and then keeps time. Gives the way to stop. */
export async function startTimers({ db, github, log }: Services): Promise<() => Promise<void>> {
  async function tick(): Promise<void> {
    const now = github.clock.now();
    await enqueueDue(db, now);
    if (await claimPeriod(db, SWEEP_PERIOD, now, SWEEP_EVERY_MS)) {
      await enqueue(db, [APP_SUBJECT]);
    }
  }

  await moveMark(db, SWEEP_PERIOD, github.clock.now());
  await enqueue(db, [APP_SUBJECT]);
  let ticking = Promise.resolve();
  const timer = setInterval(() => {
    ticking = ticking
      .then(tick)
      .catch((error: unknown) => log.warn({ err: error }, "A timer failed"));
  }, TICK_MS);

  return () => {
    clearInterval(timer);
    return ticking;
  };
}
