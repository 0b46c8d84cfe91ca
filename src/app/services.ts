import type { Logger } from "pino";
import type { GitHub } from "../github/client.js";
import type { AlertWebhook } from "../model/brakes/alert.js";
import type { Db } from "../store/tables.js";

/** What the whole App shares. */
export interface Services {
  db: Db;
  github: GitHub;
  log: Logger;
  /** Where people reach the dashboard, if PROOFGATE_URL says. */
  publicUrl?: string | undefined;
  /** Where alerts go, if anywhere. */
  alertWebhook?: AlertWebhook | undefined;
  /** The login that the App acts under, such as `proofgate[bot]`. */
  botLogin(): Promise<string>;
}
