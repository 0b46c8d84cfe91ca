import { withdrawnOutput } from "../../markdown/notices.js";
import { decisionSchema } from "../../model/gate/decision.js";
import { subjectIn } from "../../model/subject.js";
import type { CommitChecks, PullThread } from "../../model/thread.js";
import { findDecision } from "../../store/gate/decisions.js";
import { type OpenPull, openPulls, type StoredPull, updatePull } from "../../store/gate/pulls.js";
import { withLock } from "../../store/locks.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { publishUnpassed } from "../gate/check.js";
import { unlessRefused } from "../gate/cosmetic.js";
import { type Scope, threadIn } from "../scope.js";

/** A check belongs to a commit, so `work` gets all the open pull requests that share it, and its lock. */
export function withSharedCheck<Result>(
  scope: Scope,
  { head, name }: { head: string; name: string },
  work: (sharing: OpenPull[]) => Promise<Result>,
): Promise<Result> {
  return withLock(scope.db, `check:${scope.repository.id}:${head}`, async () => {
    const pulls = await openPulls(scope.db, scope.repository.id, { head });
    return work(pulls.filter(({ check_name }) => check_name === name));
  });
}

/**
 * Notes which check a pull request has now, if any. The one that it had before is left to the
 * others that share it, or else withdrawn: a pass must not wait there for whoever comes next.
 */
export async function claimCheck(
  scope: Scope,
  { pull, checks, stored }: { pull: PullThread; checks: CommitChecks; stored: StoredPull },
  name: string | null,
): Promise<void> {
  const old = stored.check_name;
  if (old === name) {
    return;
  }
  if (old !== null && pull.state !== "merged") {
    const present = checks.own.find((check) => check.name === old);
    const isLive = present?.status === "in_progress" || present?.conclusion === "success";
    await leaveCheck(scope, stored, old, isLive ? checks.own : null);
  }
  await updatePull(scope.db, threadIn(scope, pull.number), { check_name: name });
}

/**
 * Withdraws a pass that rested on someone's word from the head that a push has replaced. They may
 * take that word back, and a push of the old head would then find the pass waiting.
 */
export async function leaveHead(scope: Scope, before: StoredPull): Promise<void> {
  const subject = `pull:${before.number}`;
  const last = await findDecision(scope.db, scope.repository.id, subject, decisionSchema);
  if (before.check_name === null || last?.commit !== before.head || last.verdict !== "ACCEPT") {
    return;
  }
  if (last.decision.approvals.length > 0 || last.decision.override !== null) {
    // GitHub may have dropped that commit by now.
    await unlessRefused(scope, leaveCheck(scope, before, before.check_name, []));
  }
}

/** `own` are the App's check runs on that commit, or null when they hold nothing to withdraw. */
function leaveCheck(
  scope: Scope,
  { number, head, url }: StoredPull,
  name: string,
  own: CommitChecks["own"] | null,
): Promise<void> {
  return withSharedCheck(scope, { head, name }, async (sharing) => {
    const others = sharing.filter((each) => each.number !== number);
    if (others.length === 0 && own !== null) {
      const checks = { commit: head, own };
      const place = { name, subject: `pull:${number}`, details_url: url, checks };
      await publishUnpassed(scope, place, withdrawnOutput());
    }
    await enqueue(
      scope.db,
      others.map((other) => subjectIn(scope.repository, "pull", other.number)),
    );
  });
}
