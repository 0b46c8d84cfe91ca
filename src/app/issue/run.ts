import { configSchema } from "../../model/config/schema.js";
import type { Unit } from "../../model/unit.js";
import type { Call, Outcome } from "../commands/handler.js";
import { runOperator } from "../operators/command.js";
import { onDefaultBranch } from "../operators/place.js";
import { NO_CONFIGURATION } from "../operators/start.js";
import type { Scope } from "../scope.js";
import type { IssueContext } from "./context.js";

/** On an issue, a run is of the default branch. */
export async function runCommand(
  scope: Scope,
  { issue, config, default_branch: branch }: IssueContext,
  unit: Unit | null,
  call: Call,
): Promise<Outcome> {
  if (branch === null) {
    return { refusal: NO_CONFIGURATION };
  }
  const place = onDefaultBranch(scope, {
    thread: { kind: "issue", number: issue.number },
    units: unit === null ? [] : [unit],
    project_id: unit?.project_id ?? null,
    // Checklists and scaffolding need no configuration.
    config: config ?? configSchema.parse({}),
    branch,
  });
  const outcome = await runOperator(scope, place, call);
  return "refusal" in outcome && config === null
    ? { refusal: `${outcome.refusal} ${NO_CONFIGURATION}` }
    : outcome;
}
