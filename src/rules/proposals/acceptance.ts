import type { ProposalPolicy } from "../../model/config/proposals.js";
import type { Acceptance } from "../../model/proposals/analysis.js";
import { FAMILIES, type Tier } from "../../model/proposals/family.js";
import type { Earlier } from "../../model/proposals/selection.js";
import { counted } from "../status/wording.js";
import { daysBefore } from "../weekly/calendar.js";

export const ACCEPTANCE_DAYS = 90;
const FEWEST_ANSWERS = 5;
const WELCOME = 0.8;
const UNWELCOME = 0.2;

type Answer = Pick<Earlier, "family" | "state" | "decided_at" | "decided_by">;

const TIER_EFFECTS: Record<Tier, string> = {
  0: "keep them to the ledger",
  1: "be asked before one is filed",
  2: "have them filed without asking",
};

/** Of the families that have had an answer. */
export function acceptanceOf(
  proposals: readonly Answer[],
  { tiers }: ProposalPolicy,
  now: string,
): Acceptance[] {
  const since = daysBefore(now, ACCEPTANCE_DAYS);
  const recent = proposals.filter(({ decided_at }) => decided_at !== null && decided_at >= since);
  return FAMILIES.flatMap((family) => {
    const own = recent.filter((proposal) => proposal.family === family);
    const accepted = own.filter(isAccepted).length;
    const answered = accepted + own.filter(isDeclined).length;
    const tier = tiers[family];
    const suggested_tier = answered < FEWEST_ANSWERS ? null : betterTier(tier, accepted / answered);
    return answered === 0 ? [] : [{ family, accepted, answered, tier, suggested_tier }];
  });
}

/** Starts at a half, and moves towards the family's rate with each answer. */
export function chanceOf(acceptance: Acceptance | undefined): number {
  return ((acceptance?.accepted ?? 0) + 1) / ((acceptance?.answered ?? 0) + 2);
}

export function tierAdvice(acceptance: Acceptance): string | null {
  const { family, accepted, answered, suggested_tier: tier } = acceptance;
  if (tier === null) {
    return null;
  }
  const record = `You accepted ${accepted} of ${counted(answered, `\`${family}\` proposal`)} in ${ACCEPTANCE_DAYS} days.`;
  return `${record} Set \`proposals.tiers.${family}\` to ${tier} to ${TIER_EFFECTS[tier]}.`;
}

/** A unit that was filed unasked has not been accepted until it is done. */
function isAccepted({ state, decided_by }: Answer): boolean {
  return state === "done" || (["accepted", "filed"].includes(state) && decided_by !== null);
}

function isDeclined({ state }: Answer): boolean {
  return state === "rejected" || state === "expired";
}

function betterTier(tier: Tier, rate: number): Tier | null {
  if (rate >= WELCOME && tier === 1) {
    return 2;
  }
  if (rate <= UNWELCOME && tier > 0) {
    return tier === 2 ? 1 : 0;
  }
  return null;
}
