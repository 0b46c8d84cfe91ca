import { type Comparison, compareCommits } from "../../github/read/git.js";
import type { DefaultBranch } from "../../model/repository.js";
import { changedPaths } from "../../rules/gate/change/paths.js";
import { findBranch, forgetBranch, keepBranch } from "../../store/frontier/branch.js";
import { keepAdvance } from "../../store/frontier/landings.js";
import { updateRepository } from "../../store/gate/repositories.js";
import { noteChangedFiles } from "../../store/proposals/changed-files.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { inTransaction } from "../../store/transaction.js";
import { followNotes } from "../notes/follow.js";
import type { ConfigInForce } from "../policy/config.js";
import type { Scope } from "../scope.js";
import { prepareRefresh } from "./default-branch.js";
import { pullSubjects } from "./grounds.js";
import { landingsOf } from "./landings.js";
import { referencesOn } from "./references.js";

/** Starts what a new tip needs proven, and keeps how it stands and how it came there. */
export async function followTip(
  scope: Scope,
  branch: DefaultBranch,
  { config, errors }: ConfigInForce,
  url: string,
): Promise<void> {
  const { db, repository } = scope;
  const { id: repository_id, tip: previous } = repository;
  const { commit } = branch;
  const hasMoved = previous !== null && previous !== commit;
  const seen = await findBranch(db, repository_id);
  // Even the push that removes the configuration came while there was a gate.
  const wasGated = hasMoved && seen !== null;
  const matters = hasMoved && (wasGated || config !== null);
  const comparison = matters ? await compareCommits(scope.api, previous, commit) : null;
  const paths = previous === commit ? [] : pathsOf(comparison);
  const refresh = config && (await prepareRefresh(scope, branch, config, paths));
  const landings = wasGated ? await landingsOf(scope, branch, comparison) : [];
  const move = { commit, before: seen?.runbooks ?? [], changed: paths };
  const runbooks = config ? await referencesOn(scope, config, move) : [];
  // After a force-push, what each pull request would bring in is no longer what was judged.
  const shaken = config && paths === null ? await pullSubjects(scope) : [];
  if (wasGated) {
    await followNotes(scope, branch, { previous, comparison });
  }
  await inTransaction(db, async (tx) => {
    await refresh?.start(tx);
    if (wasGated) {
      const endpoint_ids = refresh?.endpoint_ids ?? [];
      await keepAdvance(tx, { repository_id, commit, previous, endpoint_ids }, landings);
      await noteChangedFiles(tx, { repository_id, commit, at: scope.now(), paths: paths ?? [] });
    }
    if (config === null && errors.length === 0) {
      await forgetBranch(tx, repository_id);
    } else {
      await keepBranch(tx, repository_id, {
        url,
        name: branch.name,
        config_errors: errors,
        runbooks,
      });
    }
    await updateRepository(tx, repository_id, { tip: commit });
    await enqueue(tx, shaken);
  });
}

/** Null when they can't all be told: on the first look, after a force-push, or past GitHub's cap. */
function pathsOf(comparison: Comparison | null): string[] | null {
  const isWhole = comparison?.behind_by === 0 && comparison.has_all_files;
  return isWhole ? changedPaths(comparison) : null;
}
