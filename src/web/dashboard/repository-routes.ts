import { type Handler, Hono } from "hono";
import { z } from "zod";
import { exportLedger } from "../../app/ledger/export.js";
import type { Services } from "../../app/services.js";
import { decisionView } from "../../app/views/decision.js";
import { ledgerCsv, verifyStoredLedger } from "../../app/views/ledger.js";
import { policyView, trialView } from "../../app/views/policy.js";
import { portfolioView } from "../../app/views/portfolio.js";
import { projectView } from "../../app/views/project.js";
import { runsView, runView } from "../../app/views/runs.js";
import { unitView } from "../../app/views/unit.js";
import { findEntries, ledgerHead } from "../../store/ledger.js";
import type { Db } from "../../store/tables.js";
import { findVisibleRepository } from "../../store/tokens/visible.js";
import { browserOrigin } from "../address.js";
import { CHUNKED, streamOf } from "../api/stream.js";
import { badgeRoutes } from "../badges/page.js";
import { csrfField } from "../session/csrf.js";
import type { SignedIn } from "../session/guard.js";
import { agentRoutes } from "./agent-routes.js";
import type { Page } from "./layout.js";
import { noteRoutes } from "./note-routes.js";
import { paged } from "./paged.js";
import { decisionPage } from "./pages/decision.js";
import { ledgerPage, verificationPage } from "./pages/ledger.js";
import { policyPage } from "./pages/policy.js";
import { repositoryPage } from "./pages/portfolio.js";
import { projectPage } from "./pages/project.js";
import { runPage } from "./pages/run.js";
import { runsPage } from "./pages/runs.js";
import { unitPage } from "./pages/unit.js";
import { proposalRoutes } from "./proposal-routes.js";
import { recordRoutes } from "./record-routes.js";
import { requestRoutes } from "./request-routes.js";
import { cursorSchema, filterSchema, formOf, NUMBER, queryOf, show } from "./show.js";
import type { FeatureTab, Render, Visit } from "./visit.js";

const BASE = "/repos/:owner/:repo";

const listSchema = z.object({ subject: filterSchema, kind: filterSchema, before: cursorSchema });

/** A page needs GitHub's time, and makes no call. */
export interface PageServices extends Pick<Services, "db" | "log"> {
  publicUrl?: string;
  github: { clock: { now(): string } };
}

const FEATURES = [
  badgeRoutes,
  agentRoutes,
  requestRoutes,
  proposalRoutes,
  noteRoutes,
  recordRoutes,
];

const PAGES: Record<string, Render> = {
  "": async ({ db, repository, name, now }) =>
    repositoryPage(await portfolioView(db, [repository], now), name),
  async "/projects/:id"({ db, repository, name, now, id }) {
    const view = await projectView(db, repository, id, now);
    return view && projectPage(view, name);
  },
  async [`/units/:id${NUMBER}`]({ db, repository, name, now, id }: Visit) {
    const view = await unitView(db, repository, Number(id));
    return view && unitPage(view, name, now);
  },
  "/runs": listRuns,
  async "/runs/:id"({ db, repository, name, now, id }) {
    const view = await runView(db, repository, id);
    return view && runPage(view, name, now);
  },
  async [`/decisions/:id${NUMBER}`]({ db, repository, name, now, id }: Visit) {
    const view = await decisionView(db, repository, Number(id));
    return view && decisionPage(view, name, now);
  },
  "/ledger": listEntries,
  "/ledger/verify": async ({ db, repository, name }) =>
    verificationPage(await verifyStoredLedger(db, repository), name),
  "/policy": async ({ context, db, repository, name }) =>
    policyPage(await policyView(db, repository), null, name, csrfField(context)),
};

export function repositoryRoutes({ db, github, log, publicUrl }: PageServices): Hono<SignedIn> {
  function visiting(render: Render): Handler<SignedIn> {
    return async (context) => {
      const { owner, repo, id = "" } = context.req.param();
      const repository = await findVisibleRepository(db, context.get("viewer"), `${owner}/${repo}`);
      if (repository === null) {
        return show(context, null);
      }
      const [name, now] = [repository.full_name, github.clock.now()];
      const origin = publicUrl ?? browserOrigin(context);
      const page = await render({ context, db, repository, name, now, origin, id });
      if (page !== null && !("content" in page)) {
        return page;
      }
      const tabs = await tabsInUse(db, repository.id);
      return show(context, page && { ...page, repository: { ...repository, tabs } });
    };
  }

  function download(
    file: string,
    type: string,
    read: (visit: Visit) => AsyncIterable<string>,
  ): Handler<SignedIn> {
    return visiting((visit) => {
      const { context, name } = visit;
      const body = streamOf(read(visit), context.req.raw.signal, log);
      const disposition = `attachment; filename="${name.replace(/[^\w.-]/g, "-")}-${file}"`;
      const headers = { "content-type": type, "content-disposition": disposition, ...CHUNKED };
      return Promise.resolve(context.body(body, 200, headers));
    });
  }

  const routes = new Hono<SignedIn>();
  for (const { pages, forms } of [{ pages: PAGES, forms: { "/policy": tryDraft } }, ...FEATURES]) {
    for (const [path, render] of Object.entries(pages)) {
      routes.get(BASE + path, visiting(render));
    }
    for (const [path, render] of Object.entries(forms)) {
      routes.post(BASE + path, visiting(render));
    }
  }
  return routes
    .get(
      `${BASE}/ledger/export.jsonl`,
      download("ledger.jsonl", "application/x-ndjson", ({ repository }) =>
        exportLedger(db, [repository]),
      ),
    )
    .get(
      `${BASE}/ledger/export.csv`,
      download("ledger.csv", "text/csv; charset=utf-8", ({ context, repository }) =>
        ledgerCsv(db, repository, queryOf(context, listSchema)),
      ),
    );
}

async function tabsInUse(db: Db, repositoryId: number): Promise<FeatureTab[]> {
  const tabs = FEATURES.flatMap((feature) => feature.tabs);
  const used = await Promise.all(tabs.map((tab) => tab.isUsed(db, repositoryId)));
  return tabs.filter((_, index) => used[index]);
}

async function listRuns({ context, db, repository, name, now }: Visit): Promise<Page> {
  const { subject } = queryOf(context, listSchema);
  const { items, pages } = await paged(context, {
    filter: { subject },
    read: (page) => runsView(db, repository, { subject, ...page }),
    keyOf: ({ sequence }) => sequence,
  });
  return runsPage({ runs: items, subject, pages }, name, now);
}

async function listEntries({ context, db, repository: { id }, name }: Visit): Promise<Page> {
  const { subject, kind } = queryOf(context, listSchema);
  const filter = { subject, kind };
  const { items, pages } = await paged(context, {
    filter,
    read: (page) => findEntries(db, id, { ...filter, ...page }),
    keyOf: ({ sequence }) => sequence,
  });
  return ledgerPage({ entries: items, head: await ledgerHead(db, id), filter, pages }, name);
}

async function tryDraft({ context, db, repository, name }: Visit): Promise<Page> {
  const { draft: source } = await formOf(context, z.object({ draft: z.string() }));
  const draft = { source, trial: await trialView(db, repository, source) };
  return policyPage(await policyView(db, repository), draft, name, csrfField(context));
}
