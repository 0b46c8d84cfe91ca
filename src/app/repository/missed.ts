import type { Overview } from "../../github/read/overview.js";
import { type Subject, subjectIn } from "../../model/subject.js";
import { groupsOf, noteGroups } from "../../store/gate/merge-groups.js";
import { openPulls } from "../../store/gate/pulls.js";
import { unfinishedRuns } from "../../store/gate/runs.js";
import { lastUpdates } from "../../store/gate/threads.js";
import { touchOwnIssues } from "../../store/own-issues.js";
import { getsCard } from "../intake/relevance.js";
import { subjectsLinkedTo } from "../links.js";
import { recordSubjects } from "../records/wake.js";
import type { Scope } from "../scope.js";

/** A run's webhook gets this long to come before GitHub is asked. */
const RUN_GRACE_MS = 60_000;

/** The subjects that changed without a webhook saying so, or that still wait. */
export async function missedSubjects(scope: Scope, overview: Overview): Promise<Subject[]> {
  return [
    ...(await missedPulls(scope, overview)),
    ...(await missedIssues(scope, overview)),
    ...(await missedGroups(scope, overview)),
    ...(await waitingRuns(scope)),
  ];
}

async function missedPulls(scope: Scope, { open_pulls }: Overview): Promise<Subject[]> {
  const { db, repository } = scope;
  const known = new Map((await openPulls(db, repository.id)).map((pull) => [pull.number, pull]));
  const updates = await lastUpdates(db, repository.id, [...known.keys()]);
  const stillOpen = new Set(open_pulls.map(({ number }) => number));

  const changed = open_pulls.filter(({ number, head, updated_at }) => {
    const stored = known.get(number);
    // Deleting an approval leaves no trace in `updated_at`, so a pass is always looked at again.
    const mayHaveLapsed = stored?.verdict === "ACCEPT";
    return mayHaveLapsed || stored?.head !== head || updates.get(number) !== updated_at;
  });
  const closed = [...known.values()].filter(({ number }) => !stillOpen.has(number));
  return [...changed, ...closed].map(({ number }) => subjectIn(repository, "pull", number));
}

async function missedIssues(scope: Scope, { changed_issues }: Overview): Promise<Subject[]> {
  const { db, repository } = scope;
  const numbers = changed_issues.map(({ number }) => number);
  const updates = await lastUpdates(db, repository.id, numbers);
  const changed = changed_issues.filter(
    ({ number, updated_at }) => updates.get(number) !== updated_at,
  );
  const carded = changed.filter(({ number, labels }) => getsCard(labels) || updates.has(number));
  return [
    ...carded.map(({ number }) => subjectIn(repository, "issue", number)),
    ...(await recordSubjects(db, repository, changed)),
    ...(await touchOwnIssues(db, repository, numbers)),
    // Even for an issue whose card is current: its own job does not wake those that rest on it.
    ...(await subjectsLinkedTo(db, repository, numbers)),
  ];
}

async function missedGroups(scope: Scope, overview: Overview): Promise<Subject[]> {
  const { db, repository } = scope;
  const base_ref = overview.standing.default_branch?.name ?? "";
  await noteGroups(
    db,
    overview.group_heads.map((head) => ({ repository_id: repository.id, head, base_ref })),
  );
  return (await groupsOf(db, repository.id)).map(({ head }) =>
    subjectIn(repository, "group", head),
  );
}

async function waitingRuns(scope: Scope): Promise<Subject[]> {
  const plannedBefore = Date.parse(scope.now()) - RUN_GRACE_MS;
  const runs = await unfinishedRuns(scope.db, scope.repository.id);
  return runs
    .filter(({ created_at }) => Date.parse(created_at) <= plannedBefore)
    .map(({ run_id }) => subjectIn(scope.repository, "run", run_id));
}
