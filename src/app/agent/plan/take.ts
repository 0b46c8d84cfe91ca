import { refusedDraft } from "../../../markdown/agent/plan/comment.js";
import { misreadings } from "../../../markdown/agent/plan/read-back.js";
import { type Adoption, type Draft, draftSchema } from "../../../model/agent/plan/draft.js";
import { readAnswer } from "../../../rules/agent/errand/answer.js";
import { decideDraft } from "../../../rules/agent/plan/decide.js";
import { inheritanceOf } from "../../../rules/agent/plan/inheritance.js";
import { recordDecision } from "../../ledger.js";
import { orRefusal } from "../../or-refusal.js";
import { postOnce } from "../../post-once.js";
import { fileAdoption } from "../../requests/file.js";
import type { Scope } from "../../scope.js";
import type { Returned, Taken } from "../operator.js";
import type { Situation } from "../situation.js";
import { lookUpCitations } from "./citations.js";

const FAULTS_TOLD = 3;
const CLOSED: Taken = { outcome: "outdated", detail: "The unit was closed while it ran." };

/** Checks an agent's draft, and puts it to a person or shows why it can't be adopted. */
export async function takePlan(scope: Scope, returned: Returned): Promise<Taken> {
  const { attempt, handback, situation, plan } = returned;
  const { unit, issue, config } = situation;
  if (!unit.open) {
    return CLOSED;
  }
  const read = readAnswer(handback, draftSchema, plan.secrets);
  if ("outcome" in read) {
    return read;
  }
  const { answer: draft } = read;
  const commit = attempt.start_commit;
  const adoption = adoptionOf(situation, draft, commit);
  const facts = {
    draft,
    ...(await lookUpCitations(scope, draft, commit)),
    misreadings: misreadings(adoption, issue, config),
  };
  const decision = decideDraft(facts);
  const key = `attempt:${attempt.attempt_id}`;
  await recordDecision(scope, {
    kind: "draft_decision",
    subject: `plan:${unit.number}`,
    commit,
    input: facts,
    policy: null,
    decision,
    reason_codes: decision.reason_codes,
    essence: [key, decision],
  });

  const source = `attempt ${attempt.number} by ${attempt.agent}`;
  if (decision.verdict === "ACCEPT") {
    return {
      outcome: "delivered",
      detail: "Its citations exist, and it was offered for adoption.",
      effect: (tx) => fileAdoption(scope, tx, { unit: unit.number, source, key }, adoption),
    };
  }
  const markdown = refusedDraft(adoption, source, decision.faults);
  const marker = `<!-- proofgate:draft ${attempt.attempt_id} -->`;
  await orRefusal(() => postOnce(scope, { number: unit.number, markdown, marker }));
  const faults = decision.faults.slice(0, FAULTS_TOLD).map(({ message }) => message);
  return { outcome: "refused", detail: faults.join(" ") };
}

function adoptionOf({ unit, issue }: Situation, draft: Draft, commit: string): Adoption {
  return {
    type: "adopt_plan",
    draft,
    commit,
    repository_url: issue.url.split("/").slice(0, -2).join("/"),
    inherited: inheritanceOf(unit),
  };
}
