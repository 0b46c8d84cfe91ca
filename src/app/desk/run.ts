import { constants } from "node:fs";
import { cp, lstat } from "node:fs/promises";
import { basename, join } from "node:path";
import { activeEndpoints } from "../../model/config/lookup.js";
import type { GateAction } from "../../model/gate/decision.js";
import type { EvidenceFact } from "../../model/gate/facts.js";
import { requiredEvidence } from "../../rules/gate/evidence/required.js";
import { STATE_FOLDER } from "../../runner/artifacts/find.js";
import { git, headCommit } from "../../runner/git.js";
import { localPlan } from "../../runner/local-plan.js";
import { runLocally } from "../../runner/local-run.js";
import type { RunListener } from "../../runner/project.js";
import { evidenceFrom, hasOtherPins } from "./evidence.js";
import type { Desk } from "./facts.js";

type Dispatch = Extract<GateAction, { type: "dispatch" }>;

/** Does here what the App would ask of a workflow. */
export async function runDispatch(
  { variant, endpoint_ids }: Dispatch,
  desk: Desk,
  scratch: string,
  listener: RunListener | undefined,
): Promise<EvidenceFact[]> {
  const { root, tree } = desk.snapshot;
  const config = desk.configs.base;
  if (config === null) {
    return [];
  }
  // A project's later checks may use what its earlier ones build, so the file's order is kept.
  const written = variant === "base" ? config : (desk.configs.own ?? config);
  const order = activeEndpoints(written).map(({ endpoint }) => endpoint.endpoint_id);
  const targets = requiredEvidence(desk.facts, desk.policy)
    .filter((each) => each.variant === variant)
    .map(({ target }) => target)
    .filter(({ endpoint }) => endpoint_ids.includes(endpoint.endpoint_id))
    .sort((a, b) => order.indexOf(a.endpoint.endpoint_id) - order.indexOf(b.endpoint.endpoint_id));

  const commit = await headCommit(root);
  const restores = variant === "base" && targets.some((target) => hasOtherPins(target, desk));
  const plan = {
    ...localPlan(config, targets, commit),
    pin_commit: restores ? desk.base.commit : null,
  };
  const work = restores ? await copyCheckout(root, commit, scratch) : root;
  const { manifest } = await runLocally(plan, { root, work, listener });
  return evidenceFrom(manifest, targets, variant, tree);
}

/** Ignored files come too, since checks need what is installed. History is shared, not copied. */
async function copyCheckout(root: string, commit: string, scratch: string): Promise<string> {
  const copy = join(scratch, "copy", basename(root));
  await git(root, ["clone", "--quiet", "--shared", "--no-checkout", "--", root, copy]);
  await git(copy, ["reset", "--quiet", commit]);
  const skipped = [join(root, ".git"), join(root, STATE_FOLDER)];
  await cp(root, copy, {
    recursive: true,
    verbatimSymlinks: true,
    preserveTimestamps: true,
    mode: constants.COPYFILE_FICLONE,
    filter: async (source) => !skipped.includes(source) && (await isCopyable(source)),
  });
  return copy;
}

/** A running tool may keep a socket or a pipe in the checkout. */
async function isCopyable(location: string): Promise<boolean> {
  const stats = await lstat(location);
  return stats.isFile() || stats.isDirectory() || stats.isSymbolicLink();
}
