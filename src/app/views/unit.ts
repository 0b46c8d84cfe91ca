import { z } from "zod";
import { type LedgerEntry, ledgerEntrySchema } from "../../model/ledger.js";
import { opRunSchema } from "../../model/op-run.js";
import { unitOutcomeSchema } from "../../model/outcomes/outcome.js";
import { decideUnit } from "../../rules/unit/decide.js";
import { unitDecisionSchema, unitFactsSchema } from "../../rules/unit/facts.js";
import { findUnit } from "../../store/frontier/units.js";
import { findEntries, groundsOf } from "../../store/ledger.js";
import type { Db } from "../../store/tables.js";
import { unitOpRuns } from "../../store/views/work.js";
import { unitOutcomes } from "../outcomes/read.js";
import { attemptsView, attemptsViewSchema } from "./attempts.js";
import type { Named } from "./frontier.js";

const MOST_EVENTS = 40;
const MOST_PULLS = 10;
const MOST_OP_RUNS = 10;

export const unitViewSchema = unitFactsSchema
  .pick({ unit: true, pulls: true, dependencies: true, attestations: true, created_at: true })
  .extend({
    decision: unitDecisionSchema,
    op_runs: z.array(opRunSchema),
    agent: attemptsViewSchema,
    /** Null until it is done, and when it names no objective. */
    outcome: unitOutcomeSchema.nullable(),
    /** The latest entries about it and its ten newest pull requests, newest first. */
    timeline: z.array(ledgerEntrySchema),
  });
export type UnitView = z.infer<typeof unitViewSchema>;

/** A unit as its last decision saw it. Null for a number that is no unit. */
export async function unitView(db: Db, { id }: Named, number: number): Promise<UnitView | null> {
  const subject = `issue:${number}`;
  const [entry] = await findEntries(db, id, { subject, kind: "unit_decision", limit: 1 });
  if (entry === undefined || (await findUnit(db, { repository_id: id, number })) === null) {
    return null;
  }
  const facts = unitFactsSchema.parse((await groundsOf(db, entry)).input);
  const { unit, dependencies, attestations, created_at } = facts;
  const pulls = facts.pulls.toSorted((a, b) => b.number - a.number);
  const subjects = [subject, ...pulls.slice(0, MOST_PULLS).map((pull) => `pull:${pull.number}`)];
  const entries = await Promise.all(
    subjects.map((each) => findEntries(db, id, { subject: each, limit: MOST_EVENTS })),
  );
  const [outcome = null] = await unitOutcomes(db, id, { unit: number });
  return {
    unit,
    outcome,
    pulls,
    dependencies,
    attestations,
    created_at,
    decision: decideUnit(facts),
    op_runs: await unitOpRuns(db, id, number, MOST_OP_RUNS),
    agent: await attemptsView(db, id, number),
    timeline: entries
      .flatMap(withoutRepeats)
      .sort((a, b) => b.sequence - a.sequence)
      .slice(0, MOST_EVENTS),
  };
}

/** A unit is judged anew at each step of its pull requests. Only a change of verdict is news. */
function withoutRepeats(newestFirst: readonly LedgerEntry[]): LedgerEntry[] {
  const judged = newestFirst.filter(({ kind }) => kind === "unit_decision");
  const repeats = judged.filter(({ verdict }, index) => verdict === judged[index + 1]?.verdict);
  return newestFirst.filter((entry) => !repeats.includes(entry));
}
