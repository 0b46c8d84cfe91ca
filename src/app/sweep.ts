import { BadCredentials } from "../github/errors.js";
import { listInstallations, listRepositories } from "../github/read/installations.js";
import { DAY_MS } from "../model/config/duration.js";
import { installationSubject, repositorySubject } from "../model/subject.js";
import { timeBefore } from "../model/time.js";
import { pruneDeliveries } from "../store/deliveries.js";
import { pruneFacts } from "../store/gate/cached-facts.js";
import { noteRepositories, removeRepositoriesExcept } from "../store/gate/repositories.js";
import { knownInstallations } from "../store/installations.js";
import { moveMark } from "../store/periods.js";
import { enqueue } from "../store/queue/enqueue.js";
import { retryParked } from "../store/queue/parked.js";
import { enqueueDue } from "../store/queue/timers.js";
import { REDELIVERY } from "./redelivery.js";
import type { Services } from "./services.js";

export const SWEEP_PERIOD = "sweep";

const FACTS_KEPT_MS = 14 * DAY_MS;

/** Catches up on all that webhooks may have missed. It is the same work as theirs, asked for by a timer. */
export async function sweep(services: Services): Promise<void> {
  const { db, github } = services;
  const live = await liveInstallations(services);
  if (live === null) {
    return;
  }
  const now = github.clock.now();
  // Whoever asked for this sweep, the timer's next is a whole period away.
  await moveMark(db, SWEEP_PERIOD, now);
  // One that GitHub no longer lists is asked after too, which removes its repositories.
  const installations = [...live, ...(await knownInstallations(db))].map(installationSubject);
  await enqueue(db, [...installations, REDELIVERY]);
  await enqueueDue(db, now);
  await retryParked(db);
  await pruneDeliveries(db);
  await pruneFacts(db, timeBefore(now, FACTS_KEPT_MS));
}

/** Null when GitHub refuses the App. This is a server's first call, so it is the one to say so. */
async function liveInstallations({ github, log }: Services): Promise<number[] | null> {
  try {
    const installations = await listInstallations(await github.as());
    return installations.filter(({ suspended }) => !suspended).map(({ id }) => id);
  } catch (error) {
    if (!(error instanceof BadCredentials)) {
      throw error;
    }
    log.error(error.message);
    return null;
  }
}

/** Learns which repositories an installation covers. */
export async function reconcileInstallation({ db, github }: Services, id: number): Promise<void> {
  const repositories = await listRepositories(await github.as(id), id);
  await noteRepositories(db, repositories, github.clock.now());
  await removeRepositoriesExcept(
    db,
    id,
    repositories.map((repository) => repository.id),
  );
  await enqueue(db, repositories.map(repositorySubject));
}
