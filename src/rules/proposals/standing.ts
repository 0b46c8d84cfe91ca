import type { FrontierUnit } from "../../model/frontier.js";
import { isUnmade, type Proposal } from "../../model/proposals/proposal.js";
import type { Earlier } from "../../model/proposals/selection.js";
import { daysBetween } from "../weekly/calendar.js";
import { isMade, type Selection, stateAfter } from "./select.js";
import { wordingOf } from "./similarity.js";

/** A filed proposal follows its unit: closing that as not planned rejects it, and reopening undoes that. */
export function followUnit(
  proposal: Proposal,
  unit: Pick<FrontierUnit, "state" | "closed_at"> | null,
  now: string,
): Proposal {
  if (proposal.unit === null) {
    return proposal;
  }
  if (unit === null) {
    // A new issue is not on the frontier until its own job has run.
    const { filed_at } = proposal.unit;
    const isGone = daysBetween(filed_at, now) >= 1;
    return isGone ? { ...proposal, state: "expired", decided_at: filed_at } : proposal;
  }
  if (unit.state !== "done" && unit.state !== "archived") {
    return proposal;
  }
  const state = unit.state === "done" ? "done" : "rejected";
  const decided_at = new Date(unit.closed_at ?? now).toISOString();
  return { ...proposal, state, decided_at, decided_by: null };
}

export function earlierOf(proposals: readonly Proposal[]): Earlier[] {
  return proposals
    .filter((proposal) => !isUnmade(proposal))
    .map((proposal) => {
      const { id, family, key, state, proposed_at, decided_at, decided_by } = proposal;
      const [wording, unit] = [wordingOf(proposal), proposal.unit?.number ?? null];
      return { id, family, key, state, proposed_at, decided_at, decided_by, wording, unit };
    });
}

/** A proposal for each ruling. One that repeats a key has its predecessor's id. */
export function proposalsOf({ rulings }: Selection, now: string): Proposal[] {
  const unanswered = { decided_at: null, decided_by: null, note: null, unit: null };
  return rulings.map(({ id, signal, state, held }) => {
    return { id, ...signal, state, held, proposed_at: isMade(state) ? now : null, ...unanswered };
  });
}

/** How a selection changes the offers that were open: they end, or take the newest evidence. */
export function changedOffers(
  stored: readonly Proposal[],
  { actions, rulings }: Selection,
  now: string,
): Proposal[] {
  return stored
    .filter(({ state }) => state === "offered")
    .flatMap((offer) => {
      const ending = actions.find(({ id }) => id === offer.id);
      if (ending !== undefined) {
        return [{ ...offer, state: stateAfter(ending), decided_at: now }];
      }
      const signal = rulings.find(({ id }) => id === offer.id)?.signal;
      return signal === undefined ? [] : [{ ...offer, ...signal }];
    });
}
