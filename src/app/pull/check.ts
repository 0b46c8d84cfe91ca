import { readCommitChecks } from "../../github/read/checks.js";
import { unjudgedTwinOutput } from "../../markdown/notices.js";
import { type Decision, decisionSchema } from "../../model/gate/decision.js";
import type { GateFacts } from "../../model/gate/facts.js";
import type { LedgerHead } from "../../model/ledger.js";
import { worstDecision } from "../../rules/gate/check.js";
import { findDecision } from "../../store/gate/decisions.js";
import type { OpenPull } from "../../store/gate/pulls.js";
import { publishUnpassed, publishVerdict } from "../gate/check.js";
import { annotationsFor } from "../gate/evidence.js";
import type { Judged } from "../gate/judge.js";
import type { Scope } from "../scope.js";
import { withSharedCheck } from "./claim.js";
import type { PullContext } from "./context.js";

type Ruling = Decision & { entry: LedgerHead; url: string; number: number };

/**
 * Pull requests that share a head and a base share their worst verdict. Gives the number of another
 * one that keeps the check from passing, if this one would pass by itself.
 */
export async function publishCheck(
  scope: Scope,
  { pull, candidate }: PullContext,
  name: string,
  judged: Judged<GateFacts>,
): Promise<number | null> {
  const annotations = await annotationsFor(scope, pull.head, judged.facts.evidence);
  const own = { ...judged.decision, entry: judged.entry, url: pull.url, number: pull.number };
  return withSharedCheck(scope, { head: pull.head, name }, async (sharing) => {
    const [first = own, ...others] = await rulingsOf(scope, sharing, own);
    const { entry, url, number, ...decision } = worstDecision([first, ...others]);
    // Another pull request's job may have written the check since this one read it.
    const isShared = sharing.length > 1;
    const checks = isShared ? await readCommitChecks(scope.api, pull.head) : candidate.checks;
    const place = { name, subject: `pull:${number}`, details_url: url, checks };

    const unjudged = sharing.find(({ verdict }) => verdict === null);
    if (decision.verdict === "ACCEPT" && unjudged) {
      await publishUnpassed(scope, place, unjudgedTwinOutput(unjudged.number));
      return unjudged.number;
    }
    await publishVerdict(scope, place, { decision, entry }, annotations);
    return own.verdict === "ACCEPT" && decision.verdict !== "ACCEPT" ? number : null;
  });
}

/** In the order of their numbers, so that every one of their jobs picks the same among equals. */
async function rulingsOf(
  scope: Scope,
  sharing: readonly OpenPull[],
  own: Ruling,
): Promise<Ruling[]> {
  const rulings: Ruling[] = [];
  for (const { number, head, url } of sharing) {
    if (number === own.number) {
      rulings.push(own);
      continue;
    }
    const subject = `pull:${number}`;
    const stored = await findDecision(scope.db, scope.repository.id, subject, decisionSchema);
    if (stored?.commit === head) {
      rulings.push({ ...stored.decision, entry: stored.entry, url, number });
    }
  }
  return rulings;
}
