import { admitAttempt } from "../../../src/app/brakes/admit.js";
import type { Scope } from "../../../src/app/scope.js";
import { configSchema } from "../../../src/model/config/schema.js";
import { subjectIn } from "../../../src/model/subject.js";
import { findRepository, keepValidConfig } from "../../../src/store/gate/repositories.js";
import type { Tree } from "../../support/contract-descriptions.js";
import { openTestDatabase } from "../../support/database.js";
import { installRepositories, WIKI } from "../../support/ledger.js";

export const MINUTE = 60_000;

/** A repository with these `agents:` on a fresh database, a clock to move, and no GitHub. */
export async function openBench(agents: Tree = {}, services: Partial<Scope> = {}) {
  const database = await openTestDatabase();
  const { db } = database;
  await installRepositories(db);
  const config = configSchema.parse({ agents });
  await keepValidConfig(db, WIKI.id, config);
  const clock = { ms: Date.parse("2026-03-04T00:00:00Z") };
  const now = () => new Date(clock.ms).toISOString();
  const repository = await findRepository(db, WIKI.id);
  const scope = { db, repository, now, ...services } as Scope;
  let runs = 0;

  async function ask(unit: number, fields: Tree = {}, on = scope) {
    runs += 1;
    const run_id = `run-${runs}`;
    const candidate = { unit, operator: "Implement", globs: [`u${unit}`], blocked: false };
    const subject = subjectIn(scope.repository, "issue", unit);
    const application = { ...candidate, open_dependencies: [], run_id, subject, config, ...fields };
    const admission = await admitAttempt(on, on.db, application);
    const codes = admission.admitted ? [] : admission.reasons.map(({ code }) => code);
    return { ...admission, run_id, codes };
  }

  /** Empties the queue, and gives the units that were in it. */
  async function woken() {
    const jobs = await db.deleteFrom("jobs").returning("subject").execute();
    return jobs
      .flatMap(({ subject }) => (subject.kind === "issue" ? Number(subject.id) : []))
      .sort();
  }

  return { database, db, scope, clock, ask, woken };
}
