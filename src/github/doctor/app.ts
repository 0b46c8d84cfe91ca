import { z } from "zod";
import type { AppFacts, HookFacts, InstallationFacts } from "../../model/doctor/facts.js";
import { addressOf, type Octokit } from "../client.js";
import { unsureEventsBy } from "../enterprise-server.js";
import { unless } from "../errors.js";
import { timeSchema } from "../time.js";

const accessSchema = z.object({
  id: z.number(),
  html_url: z.string(),
  permissions: z.record(z.string(), z.string()),
  events: z.array(z.string()),
});

const appSchema = accessSchema.extend({
  slug: z.string(),
  // An enterprise has neither.
  owner: z.object({ login: z.string().optional(), type: z.string().optional() }).nullable(),
});

export async function readApp(app: Octokit): Promise<AppFacts> {
  const { data, headers } = await app.rest.apps.getAuthenticated();
  const { slug, owner, html_url: url, ...access } = appSchema.parse(data);
  const account = owner?.type === "Organization" ? `/organizations/${owner.login}` : "";
  const settings_url = `${new URL(url).origin}${account}/settings/apps/${slug}`;
  return {
    ...access,
    login: `${slug}[bot]`,
    url,
    settings_url,
    unsure_events: unsureEventsBy(headers),
  };
}

const installationSchema = accessSchema.extend({
  target_type: z.string(),
  suspended_at: z.string().nullable(),
});

/** Null when the App is not installed on the repository. */
export async function readInstallation(
  app: Octokit,
  fullName: string,
): Promise<InstallationFacts | null> {
  const reply = await unless([404], app.rest.apps.getRepoInstallation(addressOf(fullName)));
  if (reply === null) {
    return null;
  }
  const { html_url, target_type, suspended_at, ...access } = installationSchema.parse(reply.data);
  return {
    ...access,
    url: html_url,
    personal: target_type === "User",
    suspended: suspended_at !== null,
  };
}

const hookSchema = z.object({
  url: z.string().default(""),
  content_type: z.string().default("json"),
});

const attemptsSchema = z.array(
  z.object({ guid: z.string(), delivered_at: timeSchema, status_code: z.number() }),
);

export async function readHook(app: Octokit): Promise<HookFacts> {
  const config = await unless([404], app.rest.apps.getWebhookConfigForApp());
  const log = config && (await app.rest.apps.listWebhookDeliveries({ per_page: 100 }));
  return {
    ...hookSchema.parse(config?.data ?? {}),
    attempts: attemptsSchema.parse(log?.data ?? []),
  };
}
