import { ZodError } from "zod";
import { eventReader } from "../../github/webhooks.js";
import type { GitHubEvent } from "../../model/event.js";
import {
  APP_SUBJECT,
  installationSubject,
  repositorySubject,
  type Subject,
} from "../../model/subject.js";
import { recordDeliveries } from "../../store/deliveries.js";
import { noteRepositories } from "../../store/gate/repositories.js";
import { groupCommits } from "../../store/group-commits.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Db } from "../../store/tables.js";
import type { Services } from "../services.js";
import { keepNotes, type Notes } from "./notes.js";
import { canMatter } from "./relevance.js";
import { route } from "./route.js";

export interface Webhook {
  id: string;
  name: string;
  signature: string;
  body: string;
}

export type Receipt = "accepted" | "bad_signature" | "bad_payload";

interface Delivery {
  id: string;
  event: GitHubEvent;
}

/** Gives the webhook handler. It answers only once the work is committed, and throws if it isn't. */
export function startIntake({ db, github, log }: Services): (webhook: Webhook) => Promise<Receipt> {
  const readEvent = eventReader(github.appId);
  const commit = groupCommits<Delivery>(db, (tx, batch) => store(tx, batch, github.clock.now()));

  return async ({ id, name, signature, body }) => {
    // Probot's own middleware would answer 202 after nine seconds, whether or not all is stored.
    if (body === "" || !(await github.probot.webhooks.verify(body, signature))) {
      return "bad_signature";
    }
    let event: GitHubEvent | null;
    try {
      event = readEvent(name, JSON.parse(body));
    } catch (error) {
      if (!(error instanceof SyntaxError || error instanceof ZodError)) {
        throw error;
      }
      log.warn({ delivery: id, event: name, err: error }, "A webhook could not be read");
      return "bad_payload";
    }
    if (event && (event.scope !== "repository" || canMatter(event.happening, event.sender))) {
      await commit({ id, event }).catch((error: unknown) => {
        log.error({ delivery: id, event: name, err: error }, "A webhook could not be stored");
        throw error;
      });
    }
    return "accepted";
  };
}

async function store(tx: Db, batch: Delivery[], now: string): Promise<void> {
  const unseen = new Set(
    await recordDeliveries(
      tx,
      batch.map(({ id }) => id),
    ),
  );
  const events = batch.filter(({ id }) => unseen.delete(id)).map(({ event }) => event);

  const repositories = events.flatMap((each) => ("repository" in each ? [each.repository] : []));
  const newcomers = await noteRepositories(tx, repositories, now);
  const subjects = repositories.filter(({ id }) => newcomers.includes(id)).map(repositorySubject);
  const notes: Notes = { pushes: [], activity: [] };
  for (const event of events) {
    subjects.push(...(await subjectsOf(tx, event, notes)));
  }
  subjects.push(...(await keepNotes(tx, notes, now)));
  await enqueue(tx, subjects);
}

async function subjectsOf(tx: Db, event: GitHubEvent, notes: Notes): Promise<Subject[]> {
  switch (event.scope) {
    case "app":
      // A ping means that the webhook was just set up or mended, so there may be much to catch up on.
      return [APP_SUBJECT];
    case "installation":
      return [installationSubject(event.installation_id)];
    case "repository":
      return route(tx, event, notes);
  }
}
