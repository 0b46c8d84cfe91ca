import { proposalUnit } from "../../markdown/proposals/unit.js";
import type { Proposal } from "../../model/proposals/proposal.js";
import { subjectIn } from "../../model/subject.js";
import type { Refusal } from "../../rules/operators/words.js";
import { daysBefore } from "../../rules/weekly/calendar.js";
import { keepProposals, listProposals } from "../../store/proposals/proposals.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { record } from "../ledger.js";
import { orRefusal } from "../or-refusal.js";
import { ensureOwnIssue } from "../own-issue.js";
import type { Scope } from "../scope.js";
import { exclusively, type Place } from "./place.js";

/** A restored backup may make a proposal again, whose unit is then found and not doubled. */
const ADOPTED_DAYS = 30;

/** Files each accepted proposal, and gives them as they then stand. With none, it makes no call. */
export async function fileAccepted(scope: Scope): Promise<Proposal[]> {
  const filed: Proposal[] = [];
  for (const proposal of await accepted(scope)) {
    const result = await fileProposal(scope, proposal);
    filed.push("refusal" in result ? offeredAgain(proposal) : result);
  }
  return filed;
}

/** Opens its unit exactly once. If GitHub refuses, it is offered, so that nothing tries for ever. */
export async function fileProposal(scope: Scope, proposal: Proposal): Promise<Proposal | Refusal> {
  if (proposal.unit !== null) {
    return proposal;
  }
  const adoptSince = daysBefore(scope.now(), ADOPTED_DAYS);
  const wanted = {
    key: `proposal:${proposal.id}`,
    owner: null,
    adoptSince,
    ...proposalUnit(proposal),
  };
  const issue = await orRefusal(() => ensureOwnIssue(scope, wanted));
  if ("refusal" in issue) {
    scope.log.warn({ proposal: proposal.id, ...issue }, "A proposal could not be filed");
    await settle(scope, offeredAgain(proposal), issue);
    return issue;
  }
  const unit = { number: issue.number, url: issue.url, filed_at: scope.now() };
  const filed: Proposal = { ...proposal, state: "filed", unit };
  await settle(scope, filed, unit);
  return filed;
}

function accepted({ db, repository, now }: Place): Promise<Proposal[]> {
  return listProposals(db, repository.id, now(), "accepted");
}

function offeredAgain(proposal: Proposal): Proposal {
  return { ...proposal, state: "offered", decided_at: null, decided_by: null };
}

/** A tick, a route and the queue may all file one proposal. The first to finish records it. */
function settle(scope: Scope, proposal: Proposal, result: unknown): Promise<void> {
  return exclusively(scope, async (locked) => {
    const { db, repository } = locked;
    if ((await accepted(locked)).some(({ id }) => id === proposal.id)) {
      await keepProposals(db, repository.id, [proposal]);
      const input = { id: proposal.id, result };
      await record(locked, db, { kind: "proposal_outcome", subject: "proposals", input });
      const { unit } = proposal;
      const next = unit
        ? subjectIn(repository, "issue", unit.number)
        : subjectIn(repository, "weekly", "");
      await enqueue(db, [next]);
    }
  });
}
