import type { Context, MiddlewareHandler } from "hono";
import type { Services } from "../../app/services.js";
import { viewerOfSession } from "../../app/sign-in/sessions.js";
import type { Viewer } from "../../model/viewer.js";
import { interestOf } from "../address.js";
import { cookiesOf } from "./cookies.js";
import { formKeyOf, isOwnForm } from "./csrf.js";
import { refusal } from "./pages.js";

export type SignedIn = { Variables: { viewer: Viewer; formKey: string } };

/** Gives every later route its viewer, and lets no write through that another site could send. */
export function requireSession(services: Services): MiddlewareHandler<SignedIn> {
  return async (context, next) => {
    context.header("cache-control", "no-store");
    const secret = cookiesOf(context, services.publicUrl).read("proofgate_session");
    const viewer = secret && (await viewerOfSession(services, secret, interestOf(context)));
    if (!secret || !viewer) {
      return context.redirect(signInPath(context), 303);
    }
    const formKey = formKeyOf(secret);
    if (!isRead(context) && !(await isOwnForm(context, formKey))) {
      const problem = "That form is out of date, or from another site. Reload it and try again.";
      return refusal(context, 403, problem);
    }
    context.set("viewer", viewer);
    context.set("formKey", formKey);
    return next();
  };
}

function isRead({ req }: Context): boolean {
  return req.method === "GET" || req.method === "HEAD";
}

function signInPath(context: Context): string {
  const { pathname, search } = new URL(context.req.url);
  const return_to = isRead(context) ? pathname + search : "/";
  return return_to === "/" ? "/sign-in" : `/sign-in?${new URLSearchParams({ return_to })}`;
}
