import { dirname, join } from "node:path";
import type { Plan } from "../model/plan.js";
import { headCommit } from "../runner/git.js";
import { findConfig, loadLocalConfig } from "../runner/local-config.js";
import { chooseEndpoints, localPlan } from "../runner/local-plan.js";
import { runLocally } from "../runner/local-run.js";
import type { RunListener } from "../runner/project.js";
import type { RunOutcome } from "../runner/run.js";
import { EXIT, printError, printJson } from "./output.js";
import { printRunSummary, TerminalReport } from "./run-report.js";

export async function run(ids: string[], options: Record<string, unknown>): Promise<number> {
  const { plan, outcome } = await runHere(ids, options.json ? undefined : new TerminalReport());
  if (options.json) {
    printJson(runDocument(plan, outcome));
  } else {
    printRunSummary(plan, outcome);
  }
  const fails = outcome.status === "FAIL" || (outcome.status === "WARN" && options.strict === true);
  return fails ? EXIT.failed : EXIT.ok;
}

/** Runs these endpoints, or every active one, in the checkout around the working folder. */
export async function runHere(
  ids: string[],
  listener?: RunListener,
): Promise<{ plan: Plan; outcome: RunOutcome }> {
  const { root } = findConfig(process.cwd());
  const config = await loadLocalConfig(root, printError);
  const plan = localPlan(config, chooseEndpoints(config, ids), await headCommit(root));
  return { plan, outcome: await runLocally(plan, { root, work: root, listener }) };
}

export function runDocument(plan: Plan, outcome: RunOutcome): object {
  const folder = dirname(outcome.manifestPath);
  return {
    run_id: plan.run_id,
    status: outcome.status,
    manifest_path: outcome.manifestPath,
    dirty: outcome.manifest.predicate.dirty,
    endpoints: outcome.endpoints.map(({ result, observation }) => ({
      endpoint_id: result.endpoint_id,
      status: result.status,
      reason_codes: [...new Set(result.reasons.map(({ code }) => code))],
      reasons: result.reasons,
      artifacts: observation.artifacts.flatMap(({ entries }) => entries),
      log_path: join(folder, observation.log.path),
    })),
  };
}
