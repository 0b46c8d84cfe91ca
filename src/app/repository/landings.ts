import type { Comparison } from "../../github/read/git.js";
import { type Origin, readOrigins } from "../../github/read/origins.js";
import { decisionSchema } from "../../model/gate/decision.js";
import type { GateOutcome } from "../../model/gate/landing.js";
import type { DefaultBranch } from "../../model/repository.js";
import { daysBefore } from "../../rules/weekly/calendar.js";
import {
  findAdvance,
  type Landing,
  replaceLandings,
  unlinkedMerges,
} from "../../store/frontier/landings.js";
import { findDecision } from "../../store/gate/decisions.js";
import { inTransaction } from "../../store/transaction.js";
import type { Scope } from "../scope.js";

/** For how long a merge that GitHub has not linked is asked after. */
const LINK_DAYS = 1;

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
  return trace(scope, {
    branch: branch.name,
    tip: branch.commit,
    at: scope.now(),
    subjects,
    added,
  });
}

/**
 * GitHub can show a merge's commits before it links them to their pull request. Where the pull
 * request has since said that it made one of them, they are traced again.
 */
export async function traceLateMerges(scope: Scope, branch: DefaultBranch): Promise<void> {
  const { db, repository } = scope;
  const since = daysBefore(scope.now(), LINK_DAYS);
  for (const { tip, at } of await unlinkedMerges(db, repository.id, {
    branch: branch.name,
    since,
  })) {
    const known = (await findAdvance(db, repository.id, tip))?.landings ?? [];
    const pushed = known.filter(({ gate }) => gate === "pushed");
    const subjects = new Map(pushed.map(({ commit, title }) => [commit, title]));
    const added = new Set(known.map(({ commit }) => commit));
    const landings = await trace(scope, { branch: branch.name, tip, at, subjects, added });
    await inTransaction(db, (tx) => replaceLandings(tx, pushed, landings));
  }
}

interface Arrival {
  branch: string;
  tip: string;
  at: string;
  /** Of the commits to trace, by their ids. */
  subjects: ReadonlyMap<string, string>;
  /** All the commits that came with the tip. */
  added: ReadonlySet<string>;
}

async function trace(
  scope: Scope,
  { branch, tip, at, subjects, added }: Arrival,
): Promise<Landing[]> {
  const arrival = { repository_id: scope.repository.id, tip, at };
  const landings = new Map<string, Landing>();
  for (const { commit, url, author, pulls } of await readOrigins(scope.api, [...subjects.keys()])) {
    const pull = pulls.find(
      ({ base_ref, merged_at, merge_commit }) =>
        base_ref === branch && merged_at !== null && added.has(merge_commit ?? ""),
    );
    if (!pull?.merge_commit) {
      const pushed = { commit, url, title: subjects.get(commit) ?? "", actor: author };
      landings.set(commit, { ...arrival, ...pushed, pull: null, gate: "pushed" });
    } else if (!landings.has(pull.merge_commit)) {
      landings.set(pull.merge_commit, {
        ...arrival,
        commit: pull.merge_commit,
        url: pull.url,
        title: pull.title,
        actor: pull.merged_by,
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
