import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { html } from "hono/html";
import { renderMetrics } from "../app/metrics.js";
import type { Services } from "../app/services.js";
import type { ServerSettings } from "../app/settings.js";
import type { Database } from "../store/database.js";
import { queueCounts } from "../store/queue/counts.js";
import { API_ROUTES } from "./api/routes.js";
import { createApi } from "./api/server.js";
import { listen, type RunningServer } from "./listen.js";
import { type Html, page, pageHeaders } from "./page.js";
import { answerWebhook, type ReceiveWebhook } from "./webhook.js";

export interface ServedApp {
  database: Database;
  services: Pick<Services, "log"> & { github: { clock: { now(): string } } };
  receiveWebhook: ReceiveWebhook;
}

type WebSettings = Pick<ServerSettings, "role" | "host" | "port" | "webhookPath"> & {
  adminToken?: string;
};

/** A worker serves only health and metrics. */
export function startServer(app: ServedApp, settings: WebSettings): Promise<RunningServer> {
  const routes = healthRoutes(app.database);
  const isPublic = settings.role !== "worker";
  if (isPublic) {
    routes.get("/", pageHeaders, (context) => context.html(homePage(settings.webhookPath)));
    const { log, github } = app.services;
    const now = (): string => github.clock.now();
    const { adminToken } = settings;
    routes.route("/api/v1", createApi(API_ROUTES, { db: app.database.db, log, now, adminToken }));
  }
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

function homePage(webhookPath: string): Html {
  return page(
    "Proofgate is running",
    html`<p>
        Proofgate is a merge gate. Its check passes only when evidence, scope and a person's
        approval hold for that exact change. You will find its work on your pull requests and issues.
      </p>
      <ul>
        <li>GitHub delivers webhooks to <code>${webhookPath}</code>.</li>
        <li><a href="/readyz">Readiness</a> shows the database and the queue.</li>
        <li>The API has an <a href="/api/v1/openapi.json">OpenAPI document</a>.</li>
        <li><a href="/metrics">Metrics</a> are for Prometheus.</li>
      </ul>`,
  );
}
