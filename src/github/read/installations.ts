import { z } from "zod";
import type { DeliveryAttempt } from "../../model/delivery.js";
import type { Repository } from "../../model/repository.js";
import type { Octokit } from "../client.js";
import { timeSchema } from "../time.js";

/** The login that the App acts under. */
export async function readBotLogin(app: Octokit): Promise<string> {
  const { data } = await app.rest.apps.getAuthenticated();
  return `${z.object({ slug: z.string() }).parse(data).slug}[bot]`;
}

const installationsSchema = z.array(
  z.object({ id: z.number(), suspended_at: z.string().nullable() }),
);

export async function listInstallations(
  app: Octokit,
): Promise<{ id: number; suspended: boolean }[]> {
  const listed = await app.paginate(app.rest.apps.listInstallations, { per_page: 100 });
  return installationsSchema
    .parse(listed)
    .map(({ id, suspended_at }) => ({ id, suspended: suspended_at !== null }));
}

export const repositorySchema = z.object({
  id: z.number(),
  node_id: z.string(),
  full_name: z.string(),
  private: z.boolean(),
});

export async function listRepositories(
  installation: Octokit,
  installationId: number,
): Promise<Repository[]> {
  const listed = await installation.paginate(
    installation.rest.apps.listReposAccessibleToInstallation,
    {
      per_page: 100,
    },
  );
  return z
    .array(repositorySchema)
    .parse(listed)
    .map((repository) => ({ ...repository, installation_id: installationId }));
}

const deliverySchema = z
  .object({
    id: z.union([z.number(), z.bigint()]),
    guid: z.string(),
    delivered_at: timeSchema,
    redelivery: z.boolean(),
    status_code: z.number(),
  })
  .transform(({ id, ...attempt }): DeliveryAttempt => ({ ...attempt, id: String(id) }));

/** Bounds one look at a busy App's log. The sweep's own reads cover what is older. */
const MOST_DELIVERIES = 50_000;

/**
 * Every attempt since then, newest first; with null, all that GitHub keeps. Its own `failure`
 * filter would miss time-outs.
 */
export async function listDeliveries(
  app: Octokit,
  since: string | null,
): Promise<DeliveryAttempt[]> {
  const deliveries: DeliveryAttempt[] = [];
  const pages = app.paginate.iterator(app.rest.apps.listWebhookDeliveries, { per_page: 100 });
  for await (const page of pages) {
    const listed = z.array(deliverySchema).parse(page.data);
    const recent = listed.filter((delivery) => since === null || delivery.delivered_at >= since);
    deliveries.push(...recent);
    if (recent.length < listed.length || deliveries.length >= MOST_DELIVERIES) {
      break;
    }
  }
  return deliveries;
}
