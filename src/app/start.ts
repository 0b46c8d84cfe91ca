import type { Logger } from "pino";
import { connectGitHub } from "../github/client.js";
import { readBotLogin } from "../github/read/installations.js";
import { type Database, openDatabase } from "../store/database.js";
import { startWorker } from "../store/queue/worker.js";
import { type Receipt, startIntake, type Webhook } from "./intake/receive.js";
import { countGitHubCall } from "./metrics.js";
import { reportParked } from "./parked.js";
import { reconcile } from "./reconcile.js";
import type { Services } from "./services.js";
import type { Settings } from "./settings.js";
import { startTimers } from "./timers.js";

/** Jobs mostly wait for GitHub, and it allows 100 calls at once. */
const CONCURRENCY = 6;

export interface App {
  services: Services;
  database: Database;
  receiveWebhook(webhook: Webhook): Promise<Receipt>;
  /** Finishes the jobs in hand, then lets go of the database. */
  stop(): Promise<void>;
}

export async function startApp(settings: Settings, log: Logger): Promise<App> {
  const database = await openDatabase({ ...settings, log });
  try {
    const services = await connect(settings, database, log);
    const stopWork = settings.role === "web" ? null : await startWork(services, database);
    return {
      services,
      database,
      receiveWebhook: startIntake(services),
      async stop() {
        await stopWork?.();
        await database.close();
      },
    };
  } catch (error) {
    await database.close();
    throw error;
  }
}

async function connect(settings: Settings, { db }: Database, log: Logger): Promise<Services> {
  const github = await connectGitHub({ ...settings, log, onCall: countGitHubCall });
  let login: string | undefined;
  async function botLogin(): Promise<string> {
    login ??= await readBotLogin(await github.as());
    return login;
  }
  const { publicUrl, alertWebhook } = settings;
  return { db, github, log, publicUrl, alertWebhook, botLogin };
}

async function startWork(services: Services, database: Database): Promise<() => Promise<void>> {
  const worker = await startWorker(database, {
    concurrency: CONCURRENCY,
    log: services.log,
    handle: (subject) => reconcile(services, subject),
    onParked: (subject, error) => reportParked(services, subject, error),
  });
  const stopTimers = await startTimers(services);
  return async () => {
    await stopTimers();
    await worker.stop();
  };
}
