import { z } from "zod";
import { laneSchema } from "../../model/config/gate.js";
import { activeEndpoints } from "../../model/config/lookup.js";
import type { Config } from "../../model/config/schema.js";
import { gateFactsSchema, type Policy, verdictSchema } from "../../model/gate/facts.js";
import type { Reason } from "../../model/gate/reasons.js";
import type { Grounds, LedgerEntry } from "../../model/ledger.js";
import { decideGate } from "../gate/decide.js";
import { sortedSet } from "../gate/order.js";
import { verdictOf } from "../gate/reasons.js";
import { recordedPolicy } from "./deciders.js";
import { doubtsOf } from "./doubts.js";

const differenceSchema = z.object({
  sequence: z.number(),
  at: z.string(),
  pull: z.number(),
  title: z.string(),
  before: z.object({ verdict: verdictSchema, lane: laneSchema }),
  /** The verdict is null when the recorded facts can't tell it. */
  after: z.object({ verdict: verdictSchema.nullable(), lane: laneSchema }),
  /** The codes of the reasons that would surely come and go. */
  gained: z.array(z.string()),
  lost: z.array(z.string()),
  /** What the recorded facts can't tell. */
  unknown: z.array(z.string()),
});
export type Difference = z.infer<typeof differenceSchema>;

export const simulationSchema = z.object({
  /** How many decisions were tried. */
  decisions: z.number(),
  /** Those that would surely differ, in verdict, lane or reasons. */
  changed: z.array(differenceSchema),
  /** Those that might. */
  undetermined: z.array(differenceSchema),
});
export type Simulation = z.infer<typeof simulationSchema>;

export type Draft = Omit<Policy, "code_owners">;

export function draftOf(config: Config): Draft {
  return { gate: config.gate, secrets: config.secrets, endpoints: activeEndpoints(config) };
}

export function emptySimulation(): Simulation {
  return { decisions: 0, changed: [], undetermined: [] };
}

/**
 * Adds a pull request's decision to a simulation. Both sides are decided by today's verifier, so
 * only the configuration makes a difference. A merge group's rests on its members', and is left out.
 */
export function simulateEntry(
  simulation: Simulation,
  draft: Draft,
  { entry, grounds }: { entry: LedgerEntry; grounds: Grounds },
): void {
  const facts = entry.kind === "decision" ? gateFactsSchema.safeParse(grounds.input).data : null;
  if (!facts || facts.first_configuration) {
    return;
  }
  const { pull } = facts;
  const recorded = recordedPolicy(grounds.policy);
  // Another branch has endpoints of its own.
  const endpoints = pull.base_ref === pull.default_branch ? draft.endpoints : recorded.endpoints;
  const policy = { ...recorded, ...draft, endpoints };
  const [before, after] = [decideGate(facts, recorded), decideGate(facts, policy)];

  const doubts = after.override ? [] : doubtsOf(facts, recorded, policy);
  const isSure = (reason: Reason): boolean => !doubts.some(({ touches }) => touches(reason));
  const [was, is] = [before.reasons.filter(isSure), after.reasons.filter(isSure)];
  const isSettled = doubts.length === 0 || verdictOf(is) === "REJECT";
  const difference: Difference = {
    sequence: entry.sequence,
    at: entry.at,
    pull: pull.number,
    title: pull.title,
    before: { verdict: before.verdict, lane: before.lane },
    after: { verdict: isSettled ? after.verdict : null, lane: after.lane },
    gained: codesOnlyIn(is, was),
    lost: codesOnlyIn(was, is),
    unknown: sortedSet(doubts.map(({ why }) => why)),
  };

  simulation.decisions += 1;
  if (difference.gained.length + difference.lost.length > 0 || before.lane !== after.lane) {
    simulation.changed.push(difference);
  } else if (!isSettled) {
    simulation.undetermined.push(difference);
  }
}

/** A difference in words. Literals are in backticks. */
export function describeDifference({ before, after, gained, lost, unknown }: Difference): string {
  const parts = [
    ...(before.lane === after.lane ? [] : [`lane \`${before.lane}\` becomes \`${after.lane}\``]),
    ...gained.map((code) => `gains \`${code}\``),
    ...lost.map((code) => `loses \`${code}\``),
    ...unknown,
  ];
  return parts.join("; ");
}

function codesOnlyIn(reasons: readonly Reason[], others: readonly Reason[]): string[] {
  const keyOf = ({ code, subject }: Reason): string => `${code} ${subject}`;
  const shared = new Set(others.map(keyOf));
  return sortedSet(reasons.filter((each) => !shared.has(keyOf(each))).map(({ code }) => code));
}
