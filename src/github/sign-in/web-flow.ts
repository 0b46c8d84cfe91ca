import { createHash } from "node:crypto";
import { z } from "zod";
import type { Person } from "../../model/person.js";
import { rootCauseOf, UserError } from "../../model/user-error.js";
import { userSchema } from "../accounts.js";

const TIMEOUT_MS = 30_000;

export interface OAuthClient {
  id: string;
  secret: string;
  apiUrl: string;
  webUrl: string;
}

/** One sign-in, from the redirect to GitHub until the browser is back. */
export interface Attempt {
  state: string;
  /** PKCE's secret, without which a stolen code is useless. */
  verifier: string;
  callbackUrl: string;
}

/** GitHub answers 200 either way. */
const exchangeSchema = z.union([
  z.object({ access_token: z.string() }),
  z.object({ error: z.string() }),
]);

const FIXES: Record<string, string> = {
  incorrect_client_credentials: "Check GITHUB_CLIENT_ID and GITHUB_CLIENT_SECRET on the server.",
  redirect_uri_mismatch: "Check the App's callback URL against PROOFGATE_URL.",
  unverified_user_email: "Verify your email address on GitHub, and sign in again.",
};

export function authorizationUrl(client: OAuthClient, attempt: Attempt): string {
  const query = new URLSearchParams({
    client_id: client.id,
    redirect_uri: attempt.callbackUrl,
    state: attempt.state,
    code_challenge: createHash("sha256").update(attempt.verifier).digest("base64url"),
    code_challenge_method: "S256",
  });
  return `${client.webUrl}/login/oauth/authorize?${query}`;
}

/** Who GitHub gave the code to. Their token is used for this one question, and not kept. */
export async function identify(
  client: OAuthClient,
  attempt: Attempt,
  code: string,
): Promise<Person> {
  const body = new URLSearchParams({
    client_id: client.id,
    client_secret: client.secret,
    code,
    redirect_uri: attempt.callbackUrl,
    code_verifier: attempt.verifier,
  });
  const exchanged = exchangeSchema.parse(
    await ask(`${client.webUrl}/login/oauth/access_token`, { method: "POST", body }),
  );
  if ("error" in exchanged) {
    const fix = FIXES[exchanged.error] ?? "Sign in again.";
    throw new UserError(`GitHub refused the sign-in: ${exchanged.error}. ${fix}`);
  }
  const headers = { authorization: `Bearer ${exchanged.access_token}` };
  const person = userSchema.parse(await ask(`${client.apiUrl}/user`, { headers }));
  if (person === null) {
    throw new UserError("GitHub did not say who signed in. Sign in again.");
  }
  return person;
}

async function ask(url: string, init: RequestInit): Promise<unknown> {
  const response = await fetch(url, {
    ...init,
    headers: { ...init.headers, accept: "application/json", "user-agent": "proofgate" },
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error: unknown) => {
    throw new UserError(`Cannot reach GitHub: ${rootCauseOf(error)}. Sign in again.`);
  });
  if (!response.ok) {
    throw new UserError(
      `GitHub answered ${response.status}. Sign in again, and if it stays so, check GITHUB_CLIENT_ID.`,
    );
  }
  return response.json();
}
