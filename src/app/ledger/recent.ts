import {
  type Draft,
  emptySimulation,
  type Simulation,
  simulateEntry,
} from "../../rules/ledger/simulate.js";
import { groundsOf, latestDecisions } from "../../store/ledger.js";
import type { Db } from "../../store/tables.js";

export const PULLS_TRIED = 50;

/** Tries a draft on the last decision of each recent pull request, but for the subject `except`. */
export async function simulateRecent(
  db: Db,
  repositoryId: number,
  draft: Draft,
  except = "",
): Promise<Simulation> {
  const simulation = emptySimulation();
  for (const entry of await latestDecisions(db, repositoryId, except, PULLS_TRIED)) {
    simulateEntry(simulation, draft, { entry, grounds: await groundsOf(db, entry) });
  }
  return simulation;
}
