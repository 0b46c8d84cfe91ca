import { readCommitChecks } from "../../github/read/checks.js";
import { withdrawnOutput } from "../../markdown/notices.js";
import { type Decision, decisionSchema } from "../../model/gate/decision.js";
import type { GateFacts } from "../../model/gate/facts.js";
import type { LedgerHead } from "../../model/ledger.js";
import { subjectIn } from "../../model/subject.js";
import type { CommitChecks, PullThread } from "../../model/thread.js";
import { worstDecision } from "../../rules/gate/check.js";
import { findDecision } from "../../store/gate/decisions.js";
import { type OpenPull, openPulls, type StoredPull, updatePull } from "../../store/gate/pulls.js";
import { withLock } from "../../store/locks.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { publishUnpassed, publishVerdict } from "../gate/check.js";
import { annotationsFor } from "../gate/evidence.js";
import type { Judged } from "../gate/judge.js";
import { type Scope, threadIn } from "../scope.js";

interface Place {
  pull: PullThread;
  checks: CommitChecks;
}

type Ruling = Decision & { entry: LedgerHead; url: string; subject: string };

/** A check belongs to a commit, so pull requests that share a head and a base share their worst verdict. */
export async function publishCheck(
  scope: Scope,
  { pull, checks }: Place,
  name: string,
  judged: Judged<GateFacts>,
): Promise<void> {
  const annotations = await annotationsFor(scope, pull.head, judged.facts.evidence);
  await withLock(scope.db, `check:${scope.repository.id}:${pull.head}`, async () => {
    const sharing = await pullsSharing(scope, pull.head, name);
    const own = {
      ...judged.decision,
      entry: judged.entry,
      url: pull.url,
      subject: `pull:${pull.number}`,
    };
    const [first = own, ...others] = await rulingsOf(scope, sharing, own);
    const { entry, url, subject, ...decision } = worstDecision([first, ...others]);
    // Another pull request's job may have written the check since this one read it.
    const present = sharing.length > 1 ? await readCommitChecks(scope.api, pull.head) : checks;
    const place = { name, subject, details_url: url, checks: present };
    await publishVerdict(scope, place, { decision, entry }, annotations);
  });
}

async function pullsSharing(scope: Scope, head: string, name: string): Promise<OpenPull[]> {
  const pulls = await openPulls(scope.db, scope.repository.id, { head });
  return pulls.filter(({ check_name }) => check_name === name);
}

/** In the order of their numbers, so that every one of their jobs picks the same among equals. */
async function rulingsOf(
  scope: Scope,
  sharing: readonly OpenPull[],
  own: Ruling,
): Promise<Ruling[]> {
  const rulings: Ruling[] = [];
  for (const { number, head, url } of sharing) {
    const subject = `pull:${number}`;
    if (subject === own.subject) {
      rulings.push(own);
      continue;
    }
    const stored = await findDecision(scope.db, scope.repository.id, subject, decisionSchema);
    if (stored?.commit === head) {
      rulings.push({ ...stored.decision, entry: stored.entry, url, subject });
    }
  }
  return rulings;
}

/**
 * Notes which check a pull request has now, if any. The one that it had before is left to the
 * others that share it, or else withdrawn: a pass must not wait there for whoever comes next.
 */
export async function claimCheck(
  scope: Scope,
  { pull, checks }: Place,
  stored: StoredPull,
  name: string | null,
): Promise<void> {
  const old = stored.check_name;
  if (old === name) {
    return;
  }
  if (old !== null && pull.state !== "merged") {
    const sharing = await pullsSharing(scope, pull.head, old);
    const others = sharing.filter(({ number }) => number !== pull.number);
    const present = checks.own.find((check) => check.name === old);
    const isHarmless = present?.status !== "in_progress" && present?.conclusion !== "success";
    if (others.length === 0 && !isHarmless) {
      const place = { name: old, subject: `pull:${pull.number}`, details_url: pull.url, checks };
      await publishUnpassed(scope, place, withdrawnOutput());
    }
    await enqueue(
      scope.db,
      others.map(({ number }) => subjectIn(scope.repository, "pull", number)),
    );
  }
  await updatePull(scope.db, threadIn(scope, pull.number), { check_name: name });
}
