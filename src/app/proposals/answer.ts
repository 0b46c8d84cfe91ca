import type { Proposal } from "../../model/proposals/proposal.js";
import { redact } from "../../model/secrets.js";
import { subjectIn } from "../../model/subject.js";
import { UserError } from "../../model/user-error.js";
import { quote } from "../../rules/gate/words.js";
import { type Answer, answered } from "../../rules/proposals/answer.js";
import { keepProposals, listProposals } from "../../store/proposals/proposals.js";
import { enqueue } from "../../store/queue/enqueue.js";
import { record } from "../ledger.js";
import { previewAnalysis } from "./analyse.js";
import { configOf, exclusively, type Place } from "./place.js";

/** Safe to repeat. It also takes a proposal that so far only a dry run has shown. */
export function answerProposal(place: Place, id: string, answer: Answer): Promise<Proposal> {
  return exclusively(place, async (locked) => {
    const { db, repository } = locked;
    const before = await findProposal(locked, id);
    const note = answer.note ? redact(answer.note, (await configOf(locked)).secrets) : null;
    const after = answered(before, { ...answer, note }, locked.now());
    if ("refusal" in after) {
      throw new UserError(after.refusal);
    }
    if (after !== before) {
      await keepProposals(db, repository.id, [after]);
      await record(locked, db, {
        kind: "proposal_answer",
        subject: "proposals",
        actor: answer.by,
        input: after,
        verdict: answer.verdict === "accept" ? "ACCEPT" : "REJECT",
        actions: answer.verdict === "accept" ? [{ type: "file", id }] : [],
      });
      const followers = (["proposals", "weekly"] as const).map((kind) =>
        subjectIn(repository, kind, ""),
      );
      await enqueue(db, followers);
    }
    return after;
  });
}

async function findProposal(place: Place, wanted: string): Promise<Proposal> {
  const isWanted = ({ id }: Proposal): boolean => id === wanted;
  const stored = (await listProposals(place.db, place.repository.id, place.now())).find(isWanted);
  if (stored !== undefined) {
    return stored;
  }
  const { proposals, held, logged } = await previewAnalysis(place, await configOf(place));
  const shown = [...proposals, ...held, ...logged].find(isWanted);
  if (shown === undefined) {
    throw new UserError(
      `No proposal has the id ${quote(wanted)}. \`proofgate propose\` lists them.`,
    );
  }
  return { ...shown, state: "held", proposed_at: null };
}
