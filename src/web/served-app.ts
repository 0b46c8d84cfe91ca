import type { Services } from "../app/services.js";
import type { Database } from "../store/database.js";
import type { ReceiveWebhook } from "./webhook.js";

export interface ServedApp {
  database: Database;
  services: Services;
  receiveWebhook: ReceiveWebhook;
}
