import type { Context } from "hono";
import type { Interest } from "../app/sign-in/reach.js";

/** The server's address as the browser knows it, which a proxy may have given TLS. */
export function browserOrigin(context: Context): string {
  const { host } = new URL(context.req.url);
  return `${context.req.header("x-forwarded-proto") === "https" ? "https" : "http"}://${host}`;
}

/** The one repository that a page's or an API route's path is about, if there is one. */
export function interestOf(context: Context): Interest {
  return { about: /^(?:\/api\/v1)?\/repos\/([^/]+\/[^/]+)/.exec(context.req.path)?.[1] ?? null };
}

/** A path on this server, or else its front page. Browsers read `//host` and `/\host` as a site. */
export function localPath(given: string | undefined): string {
  return given !== undefined && /^\/(?![/\\])[!-~]{0,1000}$/.test(given) ? given : "/";
}
