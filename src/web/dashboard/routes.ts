import { Hono } from "hono";
import { z } from "zod";
import { type JobView, operationsView, retryJob } from "../../app/views/operations.js";
import { portfolioView } from "../../app/views/portfolio.js";
import { mayOperate } from "../../model/viewer.js";
import { visibleRepositories } from "../../store/tokens/visible.js";
import { pageOf } from "../api/paging.js";
import { csrfField } from "../session/csrf.js";
import type { SignedIn } from "../session/guard.js";
import { refusal } from "../session/pages.js";
import { allAgentsRoutes } from "./agent-routes.js";
import { assetRoutes, dashboardHeaders } from "./assets.js";
import { operationsPage } from "./pages/operations.js";
import { portfolioPage } from "./pages/portfolio.js";
import { withQuery } from "./paths.js";
import { type PageServices, repositoryRoutes } from "./repository-routes.js";
import { cursorSchema, formOf, queryOf, show } from "./show.js";

const REPOSITORIES_AT_ONCE = 100;

/** Mount it behind the session's guard, and last: it answers every address that is left. */
export function dashboardRoutes({ services }: { services: PageServices }): Hono<SignedIn> {
  const { db, github } = services;
  const routes = new Hono<SignedIn>();
  routes.use(dashboardHeaders);
  routes.route("/", assetRoutes());
  routes.route("/", repositoryRoutes(services));
  routes.route("/", allAgentsRoutes(db, github.clock));

  routes.get("/", async (context) => {
    const { after } = queryOf(context, z.object({ after: cursorSchema }));
    const limit = REPOSITORIES_AT_ONCE + 1;
    const found = await visibleRepositories(db, context.get("viewer"), { after, limit });
    const { items, next_cursor } = pageOf(found, REPOSITORIES_AT_ONCE, ({ id }) => id);
    const later = next_cursor === null ? null : withQuery("/", { after: next_cursor });
    return show(context, portfolioPage(await portfolioView(db, items, github.clock.now()), later));
  });

  routes.get("/operations", async (context) => {
    const viewer = context.get("viewer");
    const mayRetry = (job: JobView): boolean => mayOperate(viewer, job.repository_id ?? 0);
    const view = await operationsView(db, viewer);
    return show(context, operationsPage(view, { mayRetry, csrf: csrfField(context) }));
  });

  routes.post("/operations/retry", async (context) => {
    const operable = { repository_ids: context.get("viewer").operable_ids };
    const { key } = await formOf(context, z.object({ key: z.string() }));
    if (await retryJob(db, operable, key)) {
      return context.redirect("/operations", 303);
    }
    return refusal(
      context,
      404,
      "That job is no longer parked, or you may not operate its repository.",
    );
  });

  // Nobody is signed in under /assets, so there is no frame to show.
  routes.all("/assets/*", (context) => context.notFound());
  return routes.get("*", (context) => show(context, null));
}
