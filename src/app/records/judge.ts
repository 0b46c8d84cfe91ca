import { recordCard } from "../../markdown/records/card.js";
import type { WrittenRecord } from "../../markdown/records/read.js";
import type { CommandRecord } from "../../model/command-record.js";
import { labelActionSchema } from "../../model/field.js";
import type { JudgedRecord } from "../../model/records/record.js";
import { decideRecord } from "../../rules/records/decide.js";
import type { Card } from "../issue/context.js";
import { recordDecision } from "../ledger.js";
import type { Scope } from "../scope.js";
import { carryOut, followUpOf } from "./actions.js";
import { policyOf, type RecordContext } from "./context.js";
import { recordFacts } from "./facts.js";

export async function judgeRecord(
  scope: Scope,
  context: RecordContext,
  history: readonly CommandRecord[],
): Promise<{ card: Card; judged: JudgedRecord }> {
  const { issue, record } = context;
  const facts = await recordFacts(scope, context, history);
  const policy = policyOf(context);
  const decision = decideRecord(facts, policy);
  const { actions, ...outcome } = decision;
  const { kind, open, digest } = facts;
  const { sequence } = await recordDecision(scope, {
    kind: "record_decision",
    subject: `issue:${issue.number}`,
    commit: null,
    input: facts,
    policy,
    decision,
    reason_codes: decision.reasons.map(({ code }) => code),
    essence: [outcome, open, digest, policy.approvers, policy.due_days],
  });
  await carryOut(scope, context, decision, facts.today);

  const { number, url, created_at } = issue;
  const { confidential } = record;
  const judged: JudgedRecord = {
    number,
    url,
    kind,
    open,
    confidential,
    digest,
    ...outcome,
    ...(confidential ? { title: null, fields: [], gaps: [] } : wordsIn(record)),
    follow_up: await followUpOf(scope, context),
    created_at,
    entry: sequence,
  };
  const labels = actions.flatMap((action) => labelActionSchema.safeParse(action).data ?? []);
  return { card: { markdown: recordCard(record, judged), actions: labels, wake_at: null }, judged };
}

function wordsIn(record: WrittenRecord): Pick<JudgedRecord, "title" | "fields" | "gaps"> {
  const fields = record.contract.flatMap(({ key, name }) => {
    const value = record.values[key];
    return value === undefined ? [] : { name, value };
  });
  return { title: record.title, fields, gaps: record.gaps };
}
