import type { GitHub } from "../../github/client.js";
import { readApp, readHook } from "../../github/doctor/app.js";
import { BadCredentials, RateLimited } from "../../github/errors.js";
import {
  type AppFacts,
  type DatabaseFacts,
  type HookFacts,
  isUnread,
  type Unread,
} from "../../model/doctor/facts.js";
import type { DoctorReport, Finding } from "../../model/doctor/report.js";
import { accessFindings } from "../../rules/doctor/access.js";
import { databaseFindings } from "../../rules/doctor/database.js";
import {
  failed,
  MEND_FIRST,
  ok,
  reportOf,
  unanswered,
  unchecked,
} from "../../rules/doctor/finding.js";
import { ABOUT_THE_APP, unseen } from "../../rules/doctor/unseen.js";
import { webhookFinding } from "../../rules/doctor/webhooks.js";
import { knowsAnyDelivery } from "../../store/deliveries.js";
import type { Db } from "../../store/tables.js";
import { causeOf, look } from "./look.js";
import { wantedAccess } from "./shipped.js";

const CREDENTIALS = "app.credentials";

/** What all repositories share: the App, its webhooks and the database. `db` is null unless usable. */
export async function examineServer(
  github: GitHub,
  database: DatabaseFacts | Unread | null,
  db: Db | null,
): Promise<DoctorReport> {
  const store = databaseFindings(database);
  const app = await appOrFinding(github);
  if ("status" in app) {
    const findings = [app, ...unseen(ABOUT_THE_APP, MEND_FIRST), ...store];
    return reportOf({ repository: null, app: null }, findings);
  }
  const hook = await look(readHook(await github.as()));
  return reportOf({ repository: null, app: { login: app.login, url: app.url } }, [
    ok(CREDENTIALS, `GitHub knows the server as ${app.login}.`),
    ...accessFindings(app, wantedAccess()),
    isUnread(hook)
      ? unanswered("webhooks.delivered", "GitHub's log of webhooks", hook)
      : webhookFinding(hook, app, await wasHeard(hook, db)),
    ...store,
  ]);
}

async function wasHeard({ attempts }: HookFacts, db: Db | null): Promise<boolean | null> {
  const ids = attempts.map(({ guid }) => guid);
  return db && knowsAnyDelivery(db, ids).catch(() => null);
}

export async function appOrFinding(github: GitHub): Promise<AppFacts | Finding> {
  try {
    return await readApp(await github.as());
  } catch (error) {
    if (error instanceof RateLimited) {
      return unchecked(CREDENTIALS, error.message, "Run this again in a few minutes.");
    }
    return error instanceof BadCredentials
      ? failed(CREDENTIALS, "The App can't sign in to GitHub.", causeOf(error))
      : failed(
          CREDENTIALS,
          `GitHub does not answer the App: ${causeOf(error)}`,
          "Check the server's network, and GHE_HOST if it is set.",
        );
  }
}
