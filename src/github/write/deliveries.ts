import type { Octokit } from "../client.js";
import { unless } from "../errors.js";

/** GitHub refuses one that has grown too old; the sweep's own reads cover for it. */
export async function redeliver(app: Octokit, deliveryId: string): Promise<void> {
  await unless([400, 404, 422], app.request(`POST /app/hook/deliveries/${deliveryId}/attempts`));
}
