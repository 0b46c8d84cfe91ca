import { z } from "zod";
import { changedFileSchema } from "../../model/gate/change.js";
import { decisionSchema } from "../../model/gate/decision.js";
import { gateFactsSchema, policySchema } from "../../model/gate/facts.js";
import { groupFactsSchema } from "../../model/gate/group-facts.js";
import { type Grounds, type LedgerEntry, ledgerEntrySchema } from "../../model/ledger.js";
import { decideGate } from "../../rules/gate/decide.js";
import { decideGroup } from "../../rules/gate/group.js";
import { isDecision, replayEntry } from "../../rules/ledger/replay.js";
import { findEntries, groundsOf } from "../../store/ledger.js";
import type { Db } from "../../store/tables.js";
import { isWithheld } from "../records/withheld.js";
import { seenInGroup, seenInPull } from "./decision-facts.js";
import { ruleSchema, rulesOf } from "./decision-rules.js";
import type { Named } from "./frontier.js";

const MOST_FILES = 200;
const MOST_EVENTS = 30;

const explanationSchema = z.object({
  /** Null for a merge group. */
  pull: z.object({ number: z.number(), title: z.string(), url: z.string() }).nullable(),
  head: z.string(),
  base_ref: z.string(),
  decision: decisionSchema,
  rules: z.array(ruleSchema),
  /** The first 200 of `file_count`. */
  files: z.array(changedFileSchema),
  file_count: z.number(),
  /** The runs whose evidence it saw. */
  runs: z.array(z.object({ run_id: z.string(), url: z.string().nullable() })),
});
export type Explanation = z.infer<typeof explanationSchema>;

const momentSchema = z.object({
  entry: ledgerEntrySchema,
  /** Only a decision on a pull request or a merge group has one, unless its facts are withheld. */
  explanation: explanationSchema.nullable(),
  /** Why deciding again from the recorded facts gives another result, if it does. */
  mismatch: z.string().nullable(),
});
export type Moment = z.infer<typeof momentSchema>;

export const decisionViewSchema = z.object({
  recorded: momentSchema,
  /** The subject's present decision, where that is a later one. */
  present: momentSchema.nullable(),
  /** The recorded facts, whole. Null where they may quote a record about a person. */
  input: z.unknown(),
  /** The subject's latest entries, newest first. */
  timeline: z.array(ledgerEntrySchema),
});
export type DecisionView = z.infer<typeof decisionViewSchema>;

/** Any entry of the ledger, as it was recorded and as its subject stands now. */
export async function decisionView(
  db: Db,
  { id }: Named,
  sequence: number,
): Promise<DecisionView | null> {
  const [entry] = await findEntries(db, id, { before: sequence + 1, limit: 1 });
  if (entry?.sequence !== sequence) {
    return null;
  }
  const { subject, kind } = entry;
  const { moment, input } = await readEntry(db, entry);
  const [latest] = isDecision(entry) ? await findEntries(db, id, { subject, kind, limit: 1 }) : [];
  const isOutdated = latest !== undefined && latest.sequence !== sequence;
  return {
    recorded: moment,
    present: isOutdated ? (await readEntry(db, latest)).moment : null,
    input,
    timeline: await findEntries(db, id, { subject, limit: MOST_EVENTS }),
  };
}

async function readEntry(db: Db, entry: LedgerEntry): Promise<{ moment: Moment; input: unknown }> {
  const grounds = await groundsOf(db, entry);
  const moment = momentOf(entry, grounds);
  return (await isWithheld(db, entry, grounds.input))
    ? { moment: { ...moment, explanation: null }, input: null }
    : { moment, input: grounds.input };
}

function momentOf(entry: LedgerEntry, grounds: Grounds): Moment {
  const mismatch = replayEntry({ repository: "", entry, grounds })?.message ?? null;
  // An explanation is made by deciding again, so one that contradicts the record is not shown.
  return { entry, mismatch, explanation: mismatch === null ? explain(entry, grounds) : null };
}

function explain({ kind }: LedgerEntry, grounds: Grounds): Explanation | null {
  if (kind === "decision") {
    const [facts, policy] = [
      gateFactsSchema.parse(grounds.input),
      policySchema.parse(grounds.policy),
    ];
    const { number, title, url, head, base_ref } = facts.pull;
    const decision = decideGate(facts, policy);
    const rules = rulesOf(decision, seenInPull(facts, policy, decision));
    return { pull: { number, title, url }, head, base_ref, decision, rules, ...partsOf(facts) };
  }
  if (kind === "group_decision") {
    const facts = groupFactsSchema.parse(grounds.input);
    const decision = decideGroup(facts, policySchema.parse(grounds.policy));
    const rules = rulesOf(decision, seenInGroup(facts, decision));
    const { head, base_ref } = facts;
    return { pull: null, head, base_ref, decision, rules, ...partsOf(facts) };
  }
  return null;
}

function partsOf({
  diff,
  evidence,
}: Pick<z.infer<typeof gateFactsSchema>, "diff" | "evidence">): Pick<
  Explanation,
  "files" | "file_count" | "runs"
> {
  const runs = new Map(evidence.map(({ run_id, run_url }) => [run_id, { run_id, url: run_url }]));
  return {
    files: diff.files.slice(0, MOST_FILES),
    file_count: diff.files.length,
    runs: [...runs.values()],
  };
}
