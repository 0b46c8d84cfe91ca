import type { Comparison } from "../../github/read/git.js";
import { type Origin, readOrigins } from "../../github/read/origins.js";
import { decisionSchema } from "../../model/gate/decision.js";
import type { DefaultBranch } from "../../model/repository.js";
import type { Landing } from "../../store/frontier/landings.js";
import type { GateOutcome } from "../../store/frontier/tables.js";
import { findDecision } from "../../store/gate/decisions.js";
import type { Scope } from "../scope.js";

/** What came onto the default branch with its new tip: each merge, and each commit with none. */
export async function landingsOf(
  scope: Scope,
  branch: DefaultBranch,
  comparison: Comparison | null,
): Promise<Landing[]> {
  // A force-push may leave no comparison, or move the branch back and so add no commit.
  const subjects = new Map([[branch.commit, "The default branch was moved to this commit"]]);
  for (const { sha, subject } of comparison?.commits ?? []) {
    subjects.set(sha, subject);
  }
  const added = new Set(comparison?.commits.map(({ sha }) => sha));
  const arrival = { repository_id: scope.repository.id, tip: branch.commit };
  const landings = new Map<string, Landing>();
  for (const { commit, url, author, pulls } of await readOrigins(scope.api, [...subjects.keys()])) {
    const pull = pulls.find(
      ({ base_ref, merged_at, merge_commit }) =>
        base_ref === branch.name && merged_at !== null && added.has(merge_commit ?? ""),
    );
    if (!pull?.merge_commit) {
      const pushed = { commit, url, title: subjects.get(commit) ?? "", actor: author };
      landings.set(commit, { ...arrival, ...pushed, at: scope.now(), pull: null, gate: "pushed" });
    } else if (!landings.has(pull.merge_commit)) {
      landings.set(pull.merge_commit, {
        ...arrival,
        commit: pull.merge_commit,
        url: pull.url,
        title: pull.title,
        actor: pull.merged_by,
        at: scope.now(),
        pull: pull.number,
        gate: await outcomeOf(scope, pull),
      });
    }
  }
  return [...landings.values()];
}

async function outcomeOf(scope: Scope, pull: Origin["pulls"][number]): Promise<GateOutcome> {
  const subject = `pull:${pull.number}`;
  const last = await findDecision(scope.db, scope.repository.id, subject, decisionSchema);
  if (last?.commit !== pull.head || last.verdict !== "ACCEPT") {
    return "not_passed";
  }
  return last.decision.override === null ? "passed" : "overridden";
}
