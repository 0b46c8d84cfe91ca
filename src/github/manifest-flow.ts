import { z } from "zod";
import { rootCauseOf, UserError } from "../model/user-error.js";

const TIMEOUT_MS = 30_000;

const registeredAppSchema = z.object({
  id: z.number(),
  name: z.string(),
  html_url: z.url({ protocol: /^https?$/ }),
  client_id: z.string(),
  client_secret: z.string(),
  pem: z.string(),
  webhook_secret: z.string().nullable(),
});

export type RegisteredApp = z.infer<typeof registeredAppSchema>;

/** The page of GitHub's to which a browser posts a manifest. */
export function registrationUrl(webUrl: string, organization: string, state: string): string {
  const owner = organization ? `/organizations/${encodeURIComponent(organization)}` : "";
  return `${webUrl}${owner}/settings/apps/new?state=${encodeURIComponent(state)}`;
}

/** Trades the code that GitHub sent the browser back with for the new App's credentials. */
export async function exchangeManifestCode(apiUrl: string, code: string): Promise<RegisteredApp> {
  const response = await fetch(`${apiUrl}/app-manifests/${encodeURIComponent(code)}/conversions`, {
    method: "POST",
    headers: { accept: "application/vnd.github+json", "user-agent": "proofgate" },
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error: unknown) => {
    const cause = rootCauseOf(error);
    throw new UserError(`Cannot reach ${apiUrl}: ${cause}. Reload this page to try again.`);
  });
  if (!response.ok) {
    throw new UserError(
      `GitHub answered ${response.status} when asked for the App's credentials. Its code lasts ` +
        "for an hour: reload this page to try again, or start over.",
    );
  }
  return registeredAppSchema.parse(await response.json());
}
