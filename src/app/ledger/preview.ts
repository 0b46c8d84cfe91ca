import { simulationSection } from "../../markdown/ledger/simulation.js";
import { digestOf } from "../../model/digest.js";
import { draftOf, simulationSchema } from "../../rules/ledger/simulate.js";
import type { Candidate } from "../gate/candidate.js";
import { configAt } from "../policy/config.js";
import { policyFilesAt } from "../policy/files.js";
import { cached, type Scope } from "../scope.js";
import { simulateRecent } from "./recent.js";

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
  const simulation = await cached(scope, { key, schema: simulationSchema }, () =>
    simulateRecent(scope.db, scope.repository.id, draft, subject),
  );
  return simulationSection(simulation);
}
