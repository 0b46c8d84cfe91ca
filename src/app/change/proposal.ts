import { CONFIG_PATHS } from "../../model/config/paths.js";
import type { Config } from "../../model/config/schema.js";
import type { Diff } from "../../model/gate/change.js";
import type { Proposal } from "../../model/gate/facts.js";
import { changedPaths } from "../../rules/gate/change/paths.js";
import { proposalOf } from "../../rules/gate/change/proposal.js";
import { configAt } from "../policy/config.js";
import { policyFilesAt } from "../policy/files.js";
import type { Target } from "../policy/policy.js";
import type { Scope } from "../scope.js";

/** What a change does to the configuration; null when it leaves the file alone. */
export async function proposalFor(
  scope: Scope,
  target: Target,
  { head, diff }: { head: string; diff: Diff },
): Promise<Proposal | null> {
  const paths = changedPaths(diff);
  if (!CONFIG_PATHS.some((path) => paths.includes(path))) {
    const { config, errors } = target.in_force;
    // With a broken file and no valid one before it, only a change that mends it can be judged.
    return config === null && errors.length > 0 ? proposalOf(null, { config, errors }) : null;
  }
  const leak = diff.secrets.find(({ path }) => CONFIG_PATHS.some((each) => each === path));
  if (leak !== undefined) {
    // Reading it would copy the credential into the store, the ledger and a run's plan.
    const errors = [{ file: leak.path, line: leak.line, message: "it holds a credential" }];
    return proposalOf(null, { config: null, errors });
  }
  const before = await configAtMergeBase(scope, target, diff);
  return proposalOf(before, await configAt(scope, await policyFilesAt(scope, head)));
}

export async function configAtMergeBase(
  scope: Scope,
  target: Target,
  { merge_base }: Diff,
): Promise<Config | null> {
  if (merge_base === null) {
    return null;
  }
  const files = merge_base === target.commit ? target : await policyFilesAt(scope, merge_base);
  return (await configAt(scope, files))?.config ?? null;
}
