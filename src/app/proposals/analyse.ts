import type { Config } from "../../model/config/schema.js";
import type { FrontierUnit } from "../../model/frontier.js";
import type { Analysis } from "../../model/proposals/analysis.js";
import { isOpen, isUnmade, type Proposal } from "../../model/proposals/proposal.js";
import type { SelectionFacts } from "../../model/proposals/selection.js";
import { dayOf } from "../../rules/frontier/days.js";
import { acceptanceOf } from "../../rules/proposals/acceptance.js";
import { type Selection, selectProposals } from "../../rules/proposals/select.js";
import { findSignals, isPressing } from "../../rules/proposals/signals/find.js";
import { changedOffers, earlierOf, proposalsOf } from "../../rules/proposals/standing.js";
import { listUnits } from "../../store/frontier/units.js";
import { forgetOldReports } from "../../store/ingest/reports.js";
import {
  forgetProposals,
  keepProposals,
  keysOpenElsewhere,
  listProposals,
} from "../../store/proposals/proposals.js";
import { recordDecision } from "../ledger.js";
import { readHistory } from "./history.js";
import { exclusively, type Place } from "./place.js";

/** `pressing` is only what can't wait for the weekly issue. */
type Reach = "everything" | "pressing";

interface Weighing {
  stored: Proposal[];
  facts: SelectionFacts;
  selection: Selection;
}

/** What an analysis would come to now. It keeps nothing. */
export async function previewAnalysis(place: Place, config: Config): Promise<Analysis> {
  return reportOf(place, await weigh(place, config, "everything"), false);
}

/** Keeps what the analysis decides. Boxes and units follow from that, in their own jobs. */
export function runAnalysis(place: Place, config: Config, reach: Reach): Promise<Analysis> {
  return exclusively(place, async (locked) => {
    const weighing = await weigh(locked, config, reach);
    await keep(locked, weighing);
    return reportOf(place, weighing, true);
  });
}

async function weigh(place: Place, config: Config, reach: Reach): Promise<Weighing> {
  const { db, repository } = place;
  const now = place.now();
  const stored = await listProposals(db, repository.id, now);
  const open = await listUnits(db, repository.id, "open");
  const filed = new Set(stored.map(({ unit }) => unit?.number));
  const units = open.filter(({ number }) => !filed.has(number));
  const found = findSignals(await readHistory(db, repository, { config, units, now }));
  const signals = reach === "everything" ? found : found.filter(isPressing);
  const shared = signals
    .filter(({ family }) => family === "repeated_failure")
    .map(({ key }) => key);
  const { scheduled: _, ...policy } = config.proposals;
  const facts: SelectionFacts = {
    now,
    timezone: config.timezone,
    policy,
    complete: reach === "everything",
    signals,
    earlier: earlierOf(stored),
    open_units: units.map(({ number, title }) => ({ number, title })),
    open_elsewhere: shared.length === 0 ? [] : await keysOpenElsewhere(db, repository, shared),
    wip: { taken: placesTaken(open, stored), cap: config.governance.wip_cap },
  };
  return { stored, facts, selection: selectProposals(facts) };
}

/** Counts a proposal's unit from the moment it is accepted, before the frontier knows of it. */
function placesTaken(open: readonly FrontierUnit[], proposals: readonly Proposal[]): number {
  const known = new Set<number | undefined>(open.map(({ number }) => number));
  const coming = proposals.filter(
    ({ state, unit }) => state === "accepted" || (state === "filed" && !known.has(unit?.number)),
  );
  const inLine = open.filter((unit) => unit.state === "active" || unit.waiting_on_wip_cap);
  return inLine.length + coming.length;
}

async function keep(place: Place, { stored, facts, selection }: Weighing): Promise<void> {
  const { db, repository } = place;
  const isOff = facts.policy.weekly_quota === 0;
  const made = new Set(facts.earlier.map(({ id }) => id));
  const fresh = proposalsOf(selection, facts.now).filter(({ id }) => !isOff && !made.has(id));
  const ruledAnew = stored.filter((each) => isUnmade(each) && (facts.complete || isPressing(each)));
  await forgetProposals(db, repository.id, ruledAnew);
  await keepProposals(db, repository.id, [
    ...changedOffers(stored, selection, facts.now),
    ...fresh,
  ]);
  await forgetOldReports(db, repository.id, facts.now);
  const { rulings, actions, reason_codes } = selection;
  if (actions.length > 0 || (rulings.length > 0 && !isOff)) {
    await recordDecision(place, {
      kind: "proposal_decision",
      subject: "proposals",
      commit: null,
      input: facts,
      policy: null,
      decision: selection,
      reason_codes,
      essence: essenceOf(facts, selection),
    });
  }
}

/**
 * Each new kind of fatal error starts an analysis, and the ledger never shrinks. So of those that
 * only hold errors and findings back, it takes one a day.
 */
function essenceOf(facts: SelectionFacts, { actions, rulings }: Selection): unknown {
  if (facts.complete || actions.length > 0) {
    return [actions, rulings.map(({ id, state, held }) => [id, state, held?.reason ?? null])];
  }
  const due = facts.signals.filter(({ family }) => family === "scheduled");
  return [dayOf(facts.now, facts.timezone), due.map(({ key, seen_at }) => [key, seen_at])];
}

function reportOf(
  place: Place,
  { stored, facts, selection }: Weighing,
  executed: boolean,
): Analysis {
  const ruled = proposalsOf(selection, facts.now);
  const changed = changedOffers(stored, selection, facts.now);
  const earlier = stored.map((each) => changed.find(({ id }) => id === each.id) ?? each);
  const open = earlier.filter(isOpen);
  // A signal whose own proposal is open is held only in name.
  const others = ruled.filter(({ id }) => !open.some((each) => each.id === id));
  return {
    repository: place.repository.full_name,
    executed,
    proposals: ruled.filter(isOpen),
    held: others.filter(({ state }) => state === "held"),
    logged: ruled.filter(({ state }) => state === "logged"),
    open,
    acceptance: acceptanceOf(earlier, facts.policy, facts.now),
  };
}
