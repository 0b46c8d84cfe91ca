import { dirname, join } from "node:path";
import type { Plan } from "../model/plan.js";
import { headCommit } from "../runner/git.js";
import { findConfig, loadLocalConfig } from "../runner/local-config.js";
import { chooseEndpoints, localPlan } from "../runner/local-plan.js";
import { runLocally } from "../runner/local-run.js";
import type { RunOutcome } from "../runner/run.js";
import { EXIT, printError, printJson } from "./output.js";
import { printRunSummary, TerminalReport } from "./run-report.js";

export async function run(ids: string[], options: Record<string, unknown>): Promise<number> {
  const { root } = findConfig(process.cwd());
  const config = await loadLocalConfig(root, printError);
  const plan = localPlan(config, chooseEndpoints(config, ids), await headCommit(root));
  const listener = options.json ? undefined : new TerminalReport();
  const outcome = await runLocally(plan, { root, work: root, listener });
  if (options.json) {
    printJson(runDocument(plan, outcome));
  } else {
    printRunSummary(plan, outcome);
  }
  const fails = outcome.status === "FAIL" || (outcome.status === "WARN" && options.strict === true);
  return fails ? EXIT.failed : EXIT.ok;
}

function runDocument(plan: Plan, outcome: RunOutcome): unknown {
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
