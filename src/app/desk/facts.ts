import { realpath } from "node:fs/promises";
import { join, relative, sep } from "node:path";
import { describeConfigError } from "../../model/config/error.js";
import { activeEndpoints } from "../../model/config/lookup.js";
import type { ConfigResult } from "../../model/config/parse.js";
import { CONFIG_PATHS } from "../../model/config/paths.js";
import type { Config } from "../../model/config/schema.js";
import type { Diff } from "../../model/gate/change.js";
import type { GateFacts, Policy } from "../../model/gate/facts.js";
import { compileGlobs, globProblem } from "../../model/glob.js";
import { UserError } from "../../model/user-error.js";
import { changedPaths } from "../../rules/gate/change/paths.js";
import { proposalOf } from "../../rules/gate/change/proposal.js";
import { defaultPolicy } from "../../rules/gate/default-policy.js";
import { deskFacts } from "../../rules/gate/desk.js";
import { definitionChanges } from "../../rules/gate/evidence/definitions.js";
import { configPathIn, readConfigFile } from "../../runner/local-config.js";
import { type Base, configAt } from "./base.js";
import { changedFiles, readDiff } from "./diff.js";
import { type Snapshot, takeSnapshot } from "./snapshot.js";
import { readUnitFile } from "./unit.js";

/** A checkout, read as the pull request that it would become. */
export interface Desk {
  base: Base;
  snapshot: Snapshot;
  /** The base branch's configuration, and the work tree's while it is valid. */
  configs: { base: Config | null; own: Config | null };
  policy: Policy;
  facts: GateFacts;
  /** The paths in which the work tree differs from the base's newest commit. */
  unlikeBase: string[];
  notices: string[];
}

export async function readDesk(
  root: string,
  base: Base,
  unitFile: string | null,
  scratch: string,
): Promise<Desk> {
  const ownPath = configPathIn(root);
  const own = ownPath === null ? null : await readConfigFile(join(root, ownPath), ownPath);
  const inBase = await configAt(root, base.commit);
  const configs = { base: configInForce(base, inBase, own), own: own?.config ?? null };
  const policy = policyOf(configs.base);
  const now = new Date().toISOString();
  const units =
    unitFile === null ? [] : await readUnitFile(unitFile, configs.base ?? configs.own, now);

  const unitPath = unitFile && relative(root, await realpath(unitFile)).replaceAll(sep, "/");
  const isOutput = outputsOf([configs.base, configs.own]);
  const snapshot = await takeSnapshot(
    root,
    scratch,
    (path) => path !== unitPath && !isOutput(path),
  );
  const diff = await readDiff(snapshot, base.commit, policy.secrets);
  const atMergeBase = diff.merge_base === null ? null : await configAt(root, diff.merge_base);
  const earlier = atMergeBase?.config ?? null;
  const editsConfig = changedPaths(diff).some((path) => CONFIG_PATHS.some((each) => each === path));
  const facts = deskFacts({
    now,
    head: snapshot.tree,
    base_ref: base.name,
    diff,
    units,
    first_configuration: inBase === null,
    proposal: editsConfig ? proposalOf(earlier, own) : null,
    outdated_endpoint_ids: await outdatedIds(snapshot, diff, { base, policy, earlier, inBase }),
  });
  return {
    base,
    snapshot,
    configs,
    policy,
    facts,
    unlikeBase: changedPaths({ files: await changedFiles(snapshot, base.commit, snapshot.tree) }),
    notices: (inBase?.advice ?? [])
      .filter(({ path }) => path === "_extends")
      .map(describeConfigError),
  };
}

function configInForce(
  base: Base,
  inBase: ConfigResult | null,
  own: ConfigResult | null,
): Config | null {
  if (inBase === null && own === null) {
    throw new UserError(
      `Found no ${CONFIG_PATHS[0]} here or on ${base.name}. Create it, with a project and an endpoint.`,
    );
  }
  if (inBase?.valid === false) {
    const errors = inBase.errors.map(describeConfigError).join("\n");
    throw new UserError(
      `The configuration on ${base.name} is not valid, so there is no policy to judge by. Mend it there, or name an earlier commit with --base.\n${errors}`,
    );
  }
  return inBase?.config ?? null;
}

/** CODEOWNERS is left out, as approvals are. */
function policyOf(config: Config | null): Policy {
  if (config === null) {
    return defaultPolicy();
  }
  const { gate, secrets } = config;
  return { gate, secrets, endpoints: activeEndpoints(config), code_owners: [] };
}

/** What checks leave behind untracked is no part of the change, or a second check would differ. */
function outputsOf(configs: readonly (Config | null)[]): (path: string) => boolean {
  const globs = configs
    .flatMap((config) => (config === null ? [] : activeEndpoints(config)))
    .flatMap(({ endpoint }) => endpoint.artifacts_expected)
    .filter(({ allow_existing }) => !allow_existing)
    .map(({ path }) => `/${path}`);
  return compileGlobs(globs.filter((glob) => globProblem(glob) === null));
}

/** The endpoints that the base has redefined since this branch left it. */
async function outdatedIds(
  snapshot: Snapshot,
  diff: Diff,
  since: { base: Base; policy: Policy; earlier: Config | null; inBase: ConfigResult | null },
): Promise<string[]> {
  if (diff.merge_base === null || diff.behind_by === 0) {
    return [];
  }
  const files = await changedFiles(snapshot, diff.merge_base, since.base.commit);
  const proposal = proposalOf(since.earlier, since.inBase);
  const change = { diff: { ...diff, files }, proposal, first_configuration: false };
  return [...definitionChanges(change, since.policy).keys()];
}
