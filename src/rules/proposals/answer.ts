import type { Proposal } from "../../model/proposals/proposal.js";
import type { Refusal } from "../operators/words.js";

export interface Answer {
  verdict: "accept" | "reject";
  /** A person's login, or a token's name. */
  by: string;
  note: string | null;
}

/**
 * A person may overrule any hold, and any earlier answer, until there is a unit. Gives the proposal
 * itself when the answer changes nothing.
 */
export function answered(
  proposal: Proposal,
  { verdict, by, note }: Answer,
  now: string,
): Proposal | Refusal {
  const { state, unit } = proposal;
  const wanted = verdict === "accept" ? "accepted" : "rejected";
  if (state === wanted || (verdict === "accept" && state === "filed")) {
    return proposal;
  }
  if (unit !== null) {
    const way = verdict === "accept" ? "Reopen that" : "Close that as not planned";
    return { refusal: `It was filed as #${unit.number}. ${way} instead.` };
  }
  if (state === "accepted") {
    return { refusal: "It is being filed. Close its unit as not planned instead." };
  }
  return { ...proposal, state: wanted, held: null, decided_at: now, decided_by: by, note };
}
