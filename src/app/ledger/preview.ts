import { simulationSection } from "../../markdown/ledger/simulation.js";
import { digestOf } from "../../model/digest.js";
import {
  draftOf,
  emptySimulation,
  simulateEntry,
  simulationSchema,
} from "../../rules/ledger/simulate.js";
import { groundsOf, latestDecisions } from "../../store/ledger.js";
import type { Candidate } from "../gate/candidate.js";
import { configAt } from "../policy/config.js";
import { policyFilesAt } from "../policy/files.js";
import { cached, type Scope } from "../scope.js";

const PULLS_TRIED = 50;

/**
 * Markdown for a pull request that edits the configuration, and "" for any other. It is worked out
 * once for each draft, so that later decisions elsewhere never cause the comment to be rewritten.
 */
export async function previewConfig(scope: Scope, candidate: Candidate): Promise<string> {
  const { subject, head, proposal, target, first_configuration } = candidate;
  if (proposal === null || first_configuration || target.name !== target.default_branch.name) {
    return "";
  }
  // Reading the proposal has put these in the store already.
  const config = (await configAt(scope, await policyFilesAt(scope, head)))?.config;
  if (!config) {
    return "";
  }
  const draft = draftOf(config);
  const key = `simulation:${subject}:${digestOf(draft)}`;
  const simulation = await cached(scope, { key, schema: simulationSchema }, async () => {
    const { db, repository } = scope;
    const found = emptySimulation();
    for (const entry of await latestDecisions(db, repository.id, subject, PULLS_TRIED)) {
      simulateEntry(found, draft, { entry, grounds: await groundsOf(db, entry) });
    }
    return found;
  });
  return simulationSection(simulation);
}
