import { unless } from "../github/errors.js";
import {
  listDeliveries,
  listInstallations,
  listRepositories,
} from "../github/read/installations.js";
import { redeliver } from "../github/write/deliveries.js";
import { installationSubject, repositorySubject } from "../model/subject.js";
import { pruneDeliveries } from "../store/deliveries.js";
import { pruneFacts } from "../store/gate/cached-facts.js";
import { noteRepositories, removeRepositoriesExcept } from "../store/gate/repositories.js";
import { enqueue } from "../store/queue/enqueue.js";
import { retryParked } from "../store/queue/parked.js";
import { enqueueDue } from "../store/queue/timers.js";
import type { Services } from "./services.js";

const HOUR_MS = 60 * 60_000;
const FACTS_KEPT_MS = 14 * 24 * HOUR_MS;
const MOST_REDELIVERIES = 3;

/** Catches up on all that webhooks may have missed. It is the same work as theirs, asked for by a timer. */
export async function sweep(services: Services): Promise<void> {
  const { db, github } = services;
  const installations = await listInstallations(await github.as());
  const live = installations.filter(({ suspended }) => !suspended);
  await enqueue(
    db,
    live.map(({ id }) => installationSubject(id)),
  );
  const now = github.clock.now();
  await enqueueDue(db, now);
  await retryParked(db);
  await redeliverFailures(services, new Date(Date.parse(now) - HOUR_MS).toISOString());
  await pruneDeliveries(db);
  await pruneFacts(db, new Date(Date.parse(now) - FACTS_KEPT_MS).toISOString());
}

/** GitHub never tries a webhook again by itself. */
async function redeliverFailures({ github }: Services, since: string): Promise<void> {
  const app = await github.as();
  const deliveries = await listDeliveries(app, since);
  for (const guid of new Set(
    deliveries.filter((each) => !each.succeeded).map((each) => each.guid),
  )) {
    const attempts = deliveries.filter((each) => each.guid === guid);
    const [newest] = attempts;
    if (
      newest &&
      attempts.length <= MOST_REDELIVERIES &&
      !attempts.some((each) => each.succeeded)
    ) {
      await redeliver(app, newest.id);
    }
  }
}

/** Learns which repositories an installation covers. A removed or suspended one covers none. */
export async function reconcileInstallation({ db, github }: Services, id: number): Promise<void> {
  const repositories = (await unless([403, 404], listRepositories(await github.as(id), id))) ?? [];
  await noteRepositories(db, repositories, github.clock.now());
  await removeRepositoriesExcept(
    db,
    id,
    repositories.map((repository) => repository.id),
  );
  await enqueue(db, repositories.map(repositorySubject));
}
