import { digestOf } from "../../model/digest.js";
import { FAMILIES } from "../../model/proposals/family.js";
import type { Hold, Signal } from "../../model/proposals/proposal.js";
import type { Earlier, SelectionFacts } from "../../model/proposals/selection.js";
import { groupBy, sortedSet } from "../gate/order.js";
import { daysBetween } from "../weekly/calendar.js";
import { acceptanceOf, chanceOf } from "./acceptance.js";
import { limitOn, usedBy, usedWith } from "./limits.js";
import { knownFrom, likenessOf, predecessorOf, repeatOf } from "./repeats.js";
import { isPressing } from "./signals/find.js";
import { titleWords, wordingOf } from "./similarity.js";

const ID_LENGTH = 8;
/** It has been in four weekly issues, whatever minute the fifth opens at. */
const EXPIRY_DAYS = 27;

const STATE_BY_TIER = ["logged", "offered", "accepted"] as const;

export interface Ruling {
  /** For a repeat of the same key, that of the earlier proposal. */
  id: string;
  signal: Signal;
  state: "held" | (typeof STATE_BY_TIER)[number];
  held: Hold | null;
}

export interface ProposalAction {
  type: "offer" | "file" | "withdraw" | "expire";
  id: string;
}

export interface Selection {
  verdict: "PROPOSE" | "HOLD";
  /** One for each signal, best first. */
  rulings: Ruling[];
  reason_codes: string[];
  missing_fields: string[];
  actions: ProposalAction[];
}

/** Decides which signals become proposals, and which offers end unanswered. */
export function selectProposals(given: SelectionFacts): Selection {
  const endings = given.complete ? endingsOf(given) : [];
  const facts = { ...given, earlier: afterEndings(given, endings) };
  const rulings = ruleOn(ranked(facts), facts);
  const made = rulings.flatMap(({ id, state }): ProposalAction[] =>
    isMade(state) ? [{ type: state === "offered" ? "offer" : "file", id }] : [],
  );
  return {
    verdict: made.length > 0 ? "PROPOSE" : "HOLD",
    rulings,
    reason_codes: sortedSet(rulings.flatMap(({ held }) => held?.reason ?? [])),
    missing_fields: [],
    actions: [...endings, ...made],
  };
}

export function isMade(state: Ruling["state"]): state is "offered" | "accepted" {
  return state === "offered" || state === "accepted";
}

function endingsOf({ earlier, signals, policy, now }: SelectionFacts): ProposalAction[] {
  const present = new Set(signals.map(({ key }) => key));
  return earlier
    .filter(({ state }) => state === "offered")
    .flatMap(({ id, key, family, proposed_at }): ProposalAction[] => {
      if (!present.has(key) || policy.tiers[family] === 0) {
        return [{ type: "withdraw", id }];
      }
      return daysBetween(proposed_at ?? now, now) >= EXPIRY_DAYS ? [{ type: "expire", id }] : [];
    });
}

export function stateAfter({ type }: ProposalAction): "expired" | "withdrawn" {
  return type === "expire" ? "expired" : "withdrawn";
}

function afterEndings({ earlier, now }: SelectionFacts, endings: ProposalAction[]): Earlier[] {
  return earlier.map((proposal) => {
    const ending = endings.find(({ id }) => id === proposal.id);
    return ending ? { ...proposal, state: stateAfter(ending), decided_at: now } : proposal;
  });
}

/** What can't wait comes first. Then families take turns, the most often accepted ahead. */
function ranked({ signals, earlier, policy, now }: SelectionFacts): Signal[] {
  const acceptance = acceptanceOf(earlier, policy, now);
  const scored = [...groupBy(signals, ({ family }) => family).values()].flatMap((ofFamily) =>
    ofFamily.map((signal, place) => {
      const chance = chanceOf(acceptance.find(({ family }) => family === signal.family));
      const urgency = Number(signal.severity === "critical") + Number(isPressing(signal));
      return { signal, score: urgency + chance / (1 + place / FAMILIES.length) };
    }),
  );
  const order = ({ family }: Signal): number => FAMILIES.indexOf(family);
  return scored
    .sort((a, b) => b.score - a.score || order(a.signal) - order(b.signal))
    .map(({ signal }) => signal);
}

function ruleOn(signals: readonly Signal[], facts: SelectionFacts): Ruling[] {
  const { now, policy, timezone } = facts;
  const known = knownFrom(facts.earlier, facts.open_units);
  const sameKey = groupBy(facts.earlier, ({ key }) => key);
  let used = usedBy(facts.earlier, facts);
  return signals.map((signal): Ruling => {
    const { key, family } = signal;
    const predecessors = sameKey.get(key) ?? [];
    const standing = predecessorOf(signal, predecessors, now);
    if (standing !== undefined) {
      return { id: standing.id, signal, state: "held", held: repeatOf(standing, timezone) };
    }
    const id = digestOf([key, predecessors.length]).slice(0, ID_LENGTH);
    const state = STATE_BY_TIER[signal.severity === "info" ? 0 : policy.tiers[family]];
    if (state === "logged") {
      return { id, signal, state, held: null };
    }
    const held = likenessOf(signal, known, facts) ?? limitOn(signal, used, facts);
    if (held !== null) {
      return { id, signal, state: "held", held };
    }
    const wording = wordingOf(signal);
    const blank = { decided_at: null, decided_by: null, unit: null };
    const made = { ...blank, id, key, family, state, proposed_at: now, wording };
    known.proposals.push({ ...made, words: titleWords(wording) });
    used = usedWith(used, made);
    return { id, signal, state, held: null };
  });
}
