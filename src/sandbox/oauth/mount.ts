import { randomBytes } from "node:crypto";
import { html } from "hono/html";
import { z } from "zod";
import { findAccount } from "../access.js";
import { ApiError, found } from "../errors.js";
import { type Call, queryOf, type Server, validated } from "../http/context.js";
import type { Hub } from "../hub.js";
import { clientIdOf } from "../json/accounts.js";
import { layout } from "../pages/layout.js";
import { isFromAnotherSite, policyWith } from "../pages/routing.js";
import { PEOPLE } from "../seed.js";
import { USER_TOKEN_LIFE_SECONDS } from "../tokens.js";

const AUTHORIZE = "/login/oauth/authorize";

const requestSchema = z
  .object({
    client_id: z.string().optional(),
    redirect_uri: z.string().optional(),
    state: z.string().optional(),
    code_challenge: z.string().length(43).optional(),
    code_challenge_method: z.literal("S256").optional(),
  })
  .refine(
    (query) => (query.code_challenge === undefined) === (query.code_challenge_method === undefined),
    "code_challenge and code_challenge_method go together",
  );

type Authorization = z.infer<typeof requestSchema> & { redirect_uri: string };

/** GitHub's web flow, in which choosing a person stands in for their password. */
export function mountOAuth(server: Server, hub: Hub): void {
  server.get(AUTHORIZE, (c) => choicePage(c, authorizationOf(c)));

  server.post(AUTHORIZE, async (c) => {
    const { redirect_uri: redirectUri, state, code_challenge: challenge } = authorizationOf(c);
    const login = new URLSearchParams(await c.req.text()).get("person");
    const back = new URL(redirectUri);
    if (login === null) {
      back.searchParams.set("error", "access_denied");
    } else {
      const named = findAccount(hub, login);
      const account = found(named?.type === "User" ? named : null);
      back.searchParams.set("code", hub.grants.issue({ account, redirectUri, challenge }));
    }
    if (state !== undefined) {
      back.searchParams.set("state", state);
    }
    return c.redirect(back.href);
  });

  server.post("/login/oauth/access_token", async (c) => {
    const isJson = c.req.header("content-type")?.includes("json");
    const body = isJson ? await c.req.json() : await c.req.parseBody();
    const given = { ...c.req.query(), ...validated(z.record(z.string(), z.string()), body) };
    // A refusal is a 200 too, and JSON must be asked for.
    const reply = exchange(hub, given);
    if (c.req.header("accept")?.includes("application/json")) {
      return c.json(reply);
    }
    const form = new URLSearchParams();
    for (const [name, value] of Object.entries(reply)) {
      form.set(name, String(value));
    }
    return c.body(form.toString(), 200, { "content-type": "application/x-www-form-urlencoded" });
  });
}

/** A GitHub App's callback must match exactly. */
function authorizationOf(c: Call): Authorization {
  const hub = c.get("hub");
  if (isFromAnotherSite(c)) {
    throw new ApiError(403, "The sandbox's pages answer only to themselves.");
  }
  const query = queryOf(c, requestSchema);
  if (query.client_id !== clientIdOf(hub.state.app) || hub.deliveries.appUrl === null) {
    throw new ApiError(404, "Not Found");
  }
  const registered = new URL("/sign-in/callback", hub.deliveries.appUrl).href;
  if ((query.redirect_uri ?? registered) !== registered) {
    throw new ApiError(400, `The redirect_uri is not this App's callback URL, ${registered}.`);
  }
  return { ...query, redirect_uri: registered };
}

async function choicePage(c: Call, { redirect_uri }: Authorization): Promise<Response> {
  const choices = Object.entries(PEOPLE).map(
    ([login, role]) =>
      html`<p><button name="person" value="${login}" style="width: 9rem">${login}</button> &nbsp; ${role}</p>`,
  );
  const body = html`<h1>Sign in to Proofgate</h1>
    <p>GitHub would ask for a password here. Choose who you are. Each is shown with the role that they started with.</p>
    <form method="post">${choices}<p><button style="width: 9rem; background: #656d76">Cancel</button></p></form>`;
  return c.html(await layout(null, { title: "Sign in", tab: null, body }), 200, {
    // Browsers hold the redirect that follows a form to the policy too.
    "content-security-policy": policyWith(new URL(redirect_uri).origin),
  });
}

function exchange(hub: Hub, given: Record<string, string>): Record<string, string | number> {
  const { app } = hub.state;
  if (given.client_id !== clientIdOf(app) || given.client_secret !== hub.grants.clientSecret) {
    return { error: "incorrect_client_credentials", error_description: "Wrong client or secret." };
  }
  const consent = hub.grants.redeem(given.code ?? "", given.code_verifier ?? "");
  if (consent === null) {
    return { error: "bad_verification_code", error_description: "The code is wrong or expired." };
  }
  if ((given.redirect_uri ?? consent.redirectUri) !== consent.redirectUri) {
    return { error: "redirect_uri_mismatch", error_description: "That is not the callback URL." };
  }
  return {
    access_token: hub.tokens.issueForPerson({ account: consent.account, app, grant: null }),
    expires_in: USER_TOKEN_LIFE_SECONDS,
    refresh_token: `ghr_${randomBytes(38).toString("hex")}`,
    refresh_token_expires_in: 15_897_600,
    scope: "",
    token_type: "bearer",
  };
}
