import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { except } from "hono/combine";
import type { ServerSettings } from "../app/settings.js";
import { megabytes } from "../model/limits.js";
import { UserError } from "../model/user-error.js";
import { LARGEST_BODY } from "./api/server.js";
import { badgeImageRoutes } from "./badges/images.js";
import { dashboardRoutes } from "./dashboard/routes.js";
import type { ServedApp } from "./served-app.js";
import { requireSession } from "./session/guard.js";
import { refusal } from "./session/pages.js";
import { signInRoutes, signOutRoutes } from "./session/sign-in.js";
import { tokenPageRoutes } from "./tokens/routes.js";

export type SiteSettings = Partial<Pick<ServerSettings, "adminToken" | "client">>;

const limitForm = bodyLimit({
  maxSize: LARGEST_BODY,
  onError: (context) => refusal(context, 413, `A form may be at most ${megabytes(LARGEST_BODY)}.`),
});

/** What a browser sees. Whatever is mounted after the session's guard is private by default. */
export function siteRoutes(app: ServedApp, { adminToken, client }: SiteSettings): Hono {
  const { services } = app;
  const site = new Hono();
  site.route("/", signInRoutes(services, client));
  site.route("/", badgeImageRoutes(services, adminToken));
  site.use(limitForm, except("/assets/*", requireSession(services)));
  site.route("/", signOutRoutes(services));
  site.route("/", tokenPageRoutes(services));
  site.route("/", dashboardRoutes(app));
  return site.onError((error, context) => {
    if (error instanceof UserError) {
      return refusal(context, 400, error.message);
    }
    services.log.error({ err: error, path: context.req.path }, "A page failed");
    return refusal(context, 500, "The server failed. Its log has the cause.");
  });
}
