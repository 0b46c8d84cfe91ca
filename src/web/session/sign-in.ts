import { randomBytes } from "node:crypto";
import { type Context, Hono } from "hono";
import type { Services } from "../../app/services.js";
import { endSession, SESSION_SECONDS, startSession } from "../../app/sign-in/sessions.js";
import { authorizationUrl, identify, type OAuthClient } from "../../github/sign-in/web-flow.js";
import { sha256 } from "../../model/digest.js";
import { UserError } from "../../model/user-error.js";
import { browserOrigin, localPath } from "../address.js";
import { pageHeaders } from "../page.js";
import { cookiesOf } from "./cookies.js";
import type { SignedIn } from "./guard.js";
import { notSetUpPage, signInPage } from "./pages.js";

export const CALLBACK_PATH = "/sign-in/callback";
const START_PATH = "/sign-in/github";

/** As long as GitHub's code lasts. */
const ATTEMPT_SECONDS = 600;

/** GitHub's web flow. An attempt lives in the browser's cookie, so a stranger stores nothing. */
export function signInRoutes(services: Services, client: OAuthClient | undefined): Hono {
  const originOf = (context: Context): string => services.publicUrl ?? browserOrigin(context);
  const callbackOf = (context: Context): string => originOf(context) + CALLBACK_PATH;
  const routes = new Hono().use("/sign-in/*", pageHeaders, (context, next) => {
    context.header("cache-control", "no-store");
    return next();
  });
  if (client === undefined) {
    return routes.get("/sign-in/*", (context) => context.html(notSetUpPage(callbackOf(context))));
  }

  routes.get("/sign-in", (context) => {
    const query = new URLSearchParams({ return_to: localPath(context.req.query("return_to")) });
    // The attempt's cookie must be set at the address that GitHub sends the browser back to.
    return context.html(signInPage(`${originOf(context)}${START_PATH}?${query}`));
  });

  routes.get(START_PATH, (context) => {
    const [state, verifier] = [randomText(), randomText()];
    const kept = [state, verifier, localPath(context.req.query("return_to"))].join(" ");
    cookiesOf(context, services.publicUrl).write("proofgate_sign_in", kept, ATTEMPT_SECONDS);
    const callbackUrl = callbackOf(context);
    return context.redirect(authorizationUrl(client, { state, verifier, callbackUrl }));
  });

  return routes.get(CALLBACK_PATH, async (context) => {
    const cookies = cookiesOf(context, services.publicUrl);
    const [state, verifier, returnTo] = cookies.read("proofgate_sign_in")?.split(" ") ?? [];
    const { code, error, state: returned = "" } = context.req.query();
    if (!state || !verifier || sha256(returned) !== sha256(state)) {
      throw new UserError("This sign-in has expired, or began in another browser. Sign in again.");
    }
    cookies.clear("proofgate_sign_in");
    if (!code) {
      throw new UserError(
        error === "access_denied"
          ? "The sign-in was cancelled on GitHub."
          : `GitHub sent no code. Check that the App's callback URL is ${callbackOf(context)}.`,
      );
    }
    const attempt = { state, verifier, callbackUrl: callbackOf(context) };
    const secret = await startSession(services, await identify(client, attempt, code));
    cookies.write("proofgate_session", secret, SESSION_SECONDS);
    return context.redirect(localPath(returnTo), 303);
  });
}

export function signOutRoutes(services: Services): Hono<SignedIn> {
  return new Hono<SignedIn>().post("/sign-out", async (context) => {
    const cookies = cookiesOf(context, services.publicUrl);
    await endSession(services, cookies.read("proofgate_session") ?? "");
    cookies.clear("proofgate_session");
    return context.redirect("/sign-in", 303);
  });
}

function randomText(): string {
  return randomBytes(32).toString("base64url");
}
