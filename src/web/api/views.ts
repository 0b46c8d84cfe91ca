import { z } from "zod";
import { decisionView, decisionViewSchema } from "../../app/views/decision.js";
import { portfolioView, portfolioViewSchema } from "../../app/views/portfolio.js";
import { projectView, projectViewSchema } from "../../app/views/project.js";
import { runSummarySchema, runsView, runView, runViewSchema } from "../../app/views/runs.js";
import { unitView, unitViewSchema } from "../../app/views/unit.js";
import { frontierUnitSchema } from "../../model/frontier.js";
import { listUnits } from "../../store/frontier/units.js";
import { visibleRepositories } from "../../store/tokens/visible.js";
import { found } from "./error.js";
import { pageInput, pageOf, pageSchema, serialInput } from "./paging.js";
import { type ApiRoute, repositoryRoute, route } from "./route.js";

/** What the dashboard's pages show, from the same views. */
export const viewRoutes: ApiRoute[] = [
  route({
    id: "getPortfolio",
    summary: "The projects, next moves and open pull requests of a page of repositories",
    method: "get",
    path: "/portfolio",
    input: pageInput,
    reply: portfolioViewSchema.extend({ next_cursor: z.number().nullable() }),
    async handle({ db, now, viewer, input: { limit, cursor } }) {
      const visible = await visibleRepositories(db, viewer, { after: cursor, limit: limit + 1 });
      const { items, next_cursor } = pageOf(visible, limit, ({ id }) => id);
      return { ...(await portfolioView(db, items, now)), next_cursor };
    },
  }),
  repositoryRoute({
    id: "getProject",
    summary: "An active project: its endpoints over time, its cadence and its units",
    method: "get",
    path: "/projects/{project_id}",
    input: { project_id: z.string() },
    reply: projectViewSchema,
    handle: async ({ db, repository, now, input }) =>
      found(await projectView(db, repository, input.project_id, now)),
  }),
  repositoryRoute({
    id: "listUnits",
    summary: "A repository's units, by number",
    method: "get",
    path: "/units",
    input: { state: z.enum(["open", "all"]).default("open"), ...pageInput },
    reply: pageSchema(frontierUnitSchema),
    async handle({ db, repository, input: { state, limit, cursor = 0 } }) {
      const units = await listUnits(db, repository.id, state);
      const later = units.filter(({ number }) => number > cursor);
      return pageOf(later, limit, ({ number }) => number);
    },
  }),
  repositoryRoute({
    id: "getUnit",
    summary: "A unit as it was last judged, with its scope, its pull requests and its timeline",
    method: "get",
    path: "/units/{number}",
    input: { number: serialInput },
    reply: unitViewSchema,
    handle: async ({ db, repository, input }) =>
      found(await unitView(db, repository, input.number)),
  }),
  repositoryRoute({
    id: "listRuns",
    summary: "A repository's runs, newest first",
    method: "get",
    path: "/runs",
    input: { subject: z.string().optional().describe("Such as `pull:12`"), ...pageInput },
    reply: pageSchema(runSummarySchema),
    async handle({ db, repository, input: { subject, limit, cursor } }) {
      const runs = await runsView(db, repository, { subject, before: cursor, limit: limit + 1 });
      return pageOf(runs, limit, ({ sequence }) => sequence);
    },
  }),
  repositoryRoute({
    id: "getRun",
    summary: "A run, with its manifest and each endpoint's outcome",
    method: "get",
    path: "/runs/{run_id}",
    input: { run_id: z.string() },
    reply: runViewSchema,
    handle: async ({ db, repository, input }) => found(await runView(db, repository, input.run_id)),
  }),
  repositoryRoute({
    id: "getDecision",
    summary: "A ledger entry, with each rule and the facts that it saw, then and now",
    method: "get",
    path: "/decisions/{sequence}",
    input: { sequence: serialInput },
    reply: decisionViewSchema,
    handle: async ({ db, repository, input }) =>
      found(await decisionView(db, repository, input.sequence)),
  }),
];
