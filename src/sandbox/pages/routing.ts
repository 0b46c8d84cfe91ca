import { setTimeout as sleep } from "node:timers/promises";
import { html } from "hono/html";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { actorFor, canSee, findRepository } from "../access.js";
import { ApiError } from "../errors.js";
import { type Call, param, type Server } from "../http/context.js";
import type { Hub, Scope } from "../hub.js";
import { settle } from "../settle.js";
import type { Repository } from "../state.js";
import type { Fields, Refusal } from "./forms.js";
import { layout, type Page } from "./layout.js";
import { notice } from "./parts.js";

/** How long a form waits for the App, so that the next page usually shows its answer. */
const ANSWER_WAIT_MS = 2000;

export interface Visit {
  c: Call;
  hub: Hub;
  repo: Repository;
  refusal: Refusal | null;
}

export interface Redirect {
  location: string;
}

type View = (visit: Visit) => Page | Redirect;

/** Does what a form asks, and returns the address to go to. */
type Submit = (scope: Scope, fields: Fields, c: Call) => string;

export function policyWith(...formTargets: string[]): string {
  const targets = ["'self'", ...formTargets].join(" ");
  return `default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action ${targets}; base-uri 'none'; frame-ancestors 'none'`;
}

export async function respond(
  c: Call,
  repo: Repository | null,
  page: Page,
  status: ContentfulStatusCode = 200,
): Promise<Response> {
  return c.html(await layout(repo, page), status, { "content-security-policy": policyWith() });
}

/** Serves a page of a repository, and takes its forms, which post to the page's own address. */
export function route(server: Server, path: string, view: View, submit?: Submit): void {
  server.on(submit ? ["GET", "POST"] : ["GET"], `/:owner/:repo${path}`, async (c, next) => {
    const hub = c.get("hub");
    const repo = findRepository(hub, param(c, "owner"), param(c, "repo"));
    if (repo === undefined) {
      return next();
    }
    if (isFromAnotherSite(c)) {
      return c.text("The sandbox's pages answer only to themselves, at a loopback address.", 403);
    }
    const visit = { c, hub, repo, refusal: null };
    return submit && c.req.method === "POST"
      ? takeForm(visit, view, submit)
      : show(visit, view, 200);
  });
}

/** Pages need no token, so another site must not post to them. A browser tells which one does. */
export function isFromAnotherSite(c: Call): boolean {
  const own = new URL(c.req.url).origin;
  return (c.req.header("origin") ?? own) !== own;
}

async function show(visit: Visit, view: View, status: ContentfulStatusCode): Promise<Response> {
  try {
    const page = view(visit);
    return "location" in page
      ? visit.c.redirect(page.location)
      : respond(visit.c, visit.repo, page, status);
  } catch (error) {
    if (!(error instanceof ApiError)) {
      throw error;
    }
    const body = html`<h1>${error.status}</h1>${notice("plain", error.message)}`;
    return respond(visit.c, visit.repo, { title: error.message, tab: null, body }, error.status);
  }
}

async function takeForm(visit: Visit, view: View, submit: Submit): Promise<Response> {
  const { c, hub, repo } = visit;
  const fields: Fields = Object.fromEntries(new URLSearchParams(await c.req.text()));
  try {
    const actor = actorFor(hub, fields.person ?? "");
    if (actor?.account.type !== "User" || !canSee({ hub, repo, actor })) {
      throw new ApiError(403, "Choose a person who has access to this repository.");
    }
    const address = submit({ hub, repo, actor }, fields, c);
    await Promise.race([settle(hub), sleep(ANSWER_WAIT_MS, null, { ref: false })]);
    return c.redirect(address, 303);
  } catch (error) {
    if (!(error instanceof ApiError)) {
      throw error;
    }
    const message = [error.message, ...error.errors.flatMap((each) => each.message ?? [])].join(
      ": ",
    );
    return show({ ...visit, refusal: { message, fields } }, view, error.status);
  }
}
