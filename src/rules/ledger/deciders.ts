import { admissionFactsSchema } from "../../model/brakes/admission.js";
import { gateFactsSchema, type Policy, policySchema } from "../../model/gate/facts.js";
import { groupFactsSchema } from "../../model/gate/group-facts.js";
import type { Grounds } from "../../model/ledger.js";
import { selectionFactsSchema } from "../../model/proposals/selection.js";
import { recordFactsSchema, recordPolicySchema } from "../../model/records/record.js";
import { decideErrand, errandFactsSchema } from "../agent/errand/decide.js";
import { decideHandback } from "../agent/handback/decide.js";
import { handbackFactsSchema } from "../agent/handback/facts.js";
import { decideLoop } from "../agent/loop/decide.js";
import { loopFactsSchema } from "../agent/loop/facts.js";
import { decideDraft, draftFactsSchema } from "../agent/plan/decide.js";
import { decideReview, reviewFactsSchema } from "../agent/review/decide.js";
import { decideAdmission } from "../brakes/admit.js";
import { decideGate } from "../gate/decide.js";
import { decideGroup } from "../gate/group.js";
import { decideNote, noteFactsSchema } from "../notes/decide.js";
import { decideOutcome, outcomeFactsSchema } from "../outcomes/decide.js";
import { decidePacket, packetFactsSchema } from "../packet/decide.js";
import { selectProposals } from "../proposals/select.js";
import { decideRecord } from "../records/decide.js";
import { answerFactsSchema, decideAnswer } from "../requests/answer.js";
import { decideUnit } from "../unit/decide.js";
import { unitFactsSchema } from "../unit/facts.js";

/** What the ledger keeps of a decision. */
export interface Outcome {
  verdict: string;
  reason_codes?: readonly string[];
  missing_fields: readonly string[];
  actions: readonly unknown[];
}

interface Reasoned extends Outcome {
  reasons: readonly { code: string }[];
}

/** How each kind of decision is made again. A kind can be recorded only once it has a row here. */
export const DECIDERS = {
  decision: ({ input, policy }): Outcome =>
    withCodes(decideGate(gateFactsSchema.parse(input), recordedPolicy(policy))),
  group_decision: ({ input, policy }): Outcome =>
    withCodes(decideGroup(groupFactsSchema.parse(input), recordedPolicy(policy))),
  unit_decision: ({ input }): Outcome => decideUnit(unitFactsSchema.parse(input)),
  packet_decision: ({ input }): Outcome => decidePacket(packetFactsSchema.parse(input)),
  admission_decision: ({ input }): Outcome => decideAdmission(admissionFactsSchema.parse(input)),
  request_decision: ({ input }): Outcome => decideAnswer(answerFactsSchema.parse(input)),
  record_decision: ({ input, policy }): Outcome =>
    withCodes(decideRecord(recordFactsSchema.parse(input), recordPolicySchema.parse(policy))),
  note_decision: ({ input }): Outcome => decideNote(noteFactsSchema.parse(input)),
  outcome_decision: ({ input }): Outcome => decideOutcome(outcomeFactsSchema.parse(input)),
  proposal_decision: ({ input }): Outcome => selectProposals(selectionFactsSchema.parse(input)),
  loop_decision: ({ input }): Outcome => decideLoop(loopFactsSchema.parse(input)),
  handback_decision: ({ input }): Outcome => decideHandback(handbackFactsSchema.parse(input)),
  errand_decision: ({ input }): Outcome => decideErrand(errandFactsSchema.parse(input)),
  draft_decision: ({ input }): Outcome => decideDraft(draftFactsSchema.parse(input)),
  review_decision: ({ input }): Outcome => decideReview(reviewFactsSchema.parse(input)),
} satisfies Record<`${string}decision`, (grounds: Grounds) => Outcome>;

export type DecisionKind = keyof typeof DECIDERS;

const policies = new WeakMap<object, Policy>();

/** Many entries share one policy document, which is parsed once. */
export function recordedPolicy(document: unknown): Policy {
  const key: object = Object(document);
  const policy = policies.get(key) ?? policySchema.parse(document);
  policies.set(key, policy);
  return policy;
}

function withCodes({ verdict, reasons, missing_fields, actions }: Reasoned): Outcome {
  return { verdict, reason_codes: reasons.map(({ code }) => code), missing_fields, actions };
}
