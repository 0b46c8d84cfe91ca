import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { renderMetrics } from "../app/metrics.js";
import type { ServerSettings } from "../app/settings.js";
import type { Database } from "../store/database.js";
import { queueCounts } from "../store/queue/counts.js";
import { API_ROUTES } from "./api/routes.js";
import { createApi } from "./api/server.js";
import { listen, type RunningServer } from "./listen.js";
import type { ServedApp } from "./served-app.js";
import { type SiteSettings, siteRoutes } from "./site.js";
import { answerWebhook } from "./webhook.js";

type WebSettings = SiteSettings & Pick<ServerSettings, "role" | "host" | "port" | "webhookPath">;

/** Every route but the webhook's, which is answered before any routing. */
export function webRoutes(app: ServedApp, settings: SiteSettings): Hono {
  const { adminToken } = settings;
  return healthRoutes(app.database)
    .route("/api/v1", createApi(API_ROUTES, { services: app.services, adminToken }))
    .route("/", siteRoutes(app, settings));
}

/** A worker serves only health and metrics. */
export function startServer(app: ServedApp, settings: WebSettings): Promise<RunningServer> {
  const isPublic = settings.role !== "worker";
  const routes = isPublic ? webRoutes(app, settings) : healthRoutes(app.database);
  const answerOther = getRequestListener(routes.fetch, { overrideGlobalObjects: false });

  return listen((request, response) => {
    const path = request.url?.split("?", 1)[0];
    if (isPublic && request.method === "POST" && path === settings.webhookPath) {
      void answerWebhook(request, response, (delivery) => app.receiveWebhook(delivery));
    } else {
      void answerOther(request, response);
    }
  }, settings);
}

function healthRoutes({ db }: Database): Hono {
  return new Hono()
    .get("/healthz", (context) => context.json({ alive: true }))
    .get("/readyz", async (context) => {
      const jobs = await queueCounts(db).catch(() => null);
      return context.json({ ready: jobs !== null, jobs }, jobs ? 200 : 503);
    })
    .get("/metrics", async (context) => {
      const { text, contentType } = await renderMetrics(db);
      return context.body(text, 200, { "content-type": contentType });
    });
}
