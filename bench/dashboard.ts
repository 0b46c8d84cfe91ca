import { Hono } from "hono";
import type { Viewer } from "../src/model/viewer.js";
import type { Db } from "../src/store/database.js";
import { findEntries } from "../src/store/ledger.js";
import { visibleRepositories } from "../src/store/tokens/visible.js";
import { listRuns } from "../src/store/views/runs.js";
import { pathIn } from "../src/web/dashboard/paths.js";
import { dashboardRoutes } from "../src/web/dashboard/routes.js";
import type { SignedIn } from "../src/web/session/guard.js";
import { figure, inTurns, type Measurement, scaled } from "./harness.js";
import { silentLog, withDatabase } from "./support/database.js";
import { restoreLives } from "./support/lives.js";

/** Enough to fill every list, and the 30 days of history, in the smaller store too. */
const LIVES = 200;
const ROUNDS = 15;

const VIEWER: Viewer = {
  kind: "admin",
  name: "admin",
  role: "operate",
  person: null,
  repository_ids: null,
  operable_ids: null,
};

export function measure(): Promise<Measurement[]> {
  const lives = Math.max(2, scaled(LIVES));
  return withDatabase(({ db: short }) =>
    withDatabase(async ({ db: long }) => {
      await restoreLives(short, lives);
      await restoreLives(long, lives * 10);
      const { pages, now } = await pagesOf(short);
      const [openShort, openLong] = [opener(short, now), opener(long, now)];
      const measurements: Measurement[] = [];
      for (const [name, path] of Object.entries(pages)) {
        const { workMs, baselineMs } = await inTurns(
          ROUNDS,
          () => openLong(path),
          () => openShort(path),
        );
        measurements.push({
          work: `${name} page, over ten times the history`,
          value: workMs / baselineMs,
          unit: "×",
          target: { atMost: 2 },
          beside: `${figure(workMs)} ms for ${figure(lives * 10)} pull requests, ${figure(baselineMs)} ms for ${lives}`,
        });
      }
      return measurements;
    }),
  );
}

/** Those about one thing are about the oldest, which the most history lies on top of. */
async function pagesOf(db: Db): Promise<{ pages: Record<string, string>; now: string }> {
  const [repository] = await visibleRepositories(db, VIEWER);
  const id = repository?.id ?? 0;
  const [decision] = await findEntries(db, id, { kind: "decision", limit: 1 });
  const [unit] = await findEntries(db, id, { kind: "unit_decision", limit: 1 });
  const [run] = await listRuns(db, id, { before: 100, limit: 1 });
  if (!repository || !decision || !unit || !run) {
    throw new Error("The restored store lacks a decision, a unit or a run.");
  }
  const base = pathIn(repository.full_name);
  const pages = {
    Portfolio: "/",
    Project: `${base}/projects/ops-wiki`,
    Unit: `${base}/units/${unit.subject.replace("issue:", "")}`,
    Runs: `${base}/runs`,
    Run: `${base}/runs/${run.run_id}`,
    Decision: `${base}/decisions/${decision.sequence}`,
    Ledger: `${base}/ledger`,
    "Filtered ledger": `${base}/ledger?kind=override`,
    Policy: `${base}/policy`,
    Operations: "/operations",
  };
  return { pages, now: decision.at };
}

/** The real routes, without sign-in and a socket, whose fixed cost would flatter the ratio. */
function opener(db: Db, now: string): (path: string) => Promise<string> {
  const services = { db, log: silentLog, github: { clock: { now: (): string => now } } };
  const site = new Hono<SignedIn>()
    .use((context, next) => {
      context.set("viewer", VIEWER);
      return next();
    })
    .route("/", dashboardRoutes({ services }));
  return async (path) => {
    const reply = await site.request(path);
    if (reply.status !== 200) {
      throw new Error(`${path} was answered with ${reply.status}.`);
    }
    return reply.text();
  };
}
