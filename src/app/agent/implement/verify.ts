import { readBlob } from "../../../github/read/git.js";
import { isRedo, type Suppression } from "../../../model/agent/attempt.js";
import type { ResultReading } from "../../../model/agent/result.js";
import type { SecretsPolicy } from "../../../model/config/gate.js";
import { decideHandback, type HandbackDecision } from "../../../rules/agent/handback/decide.js";
import {
  type Edit,
  editsOf,
  type Inspection,
  inspectEdit,
} from "../../../rules/agent/handback/edits.js";
import type { HandbackFacts } from "../../../rules/agent/handback/facts.js";
import { defaultPolicy } from "../../../rules/gate/default-policy.js";
import { recordDecision } from "../../ledger.js";
import type { Scope } from "../../scope.js";
import type { Returned } from "../operator.js";

export interface Verified {
  decision: HandbackDecision;
  edits: Edit[];
  suppressions: Suppression[];
}

/** Judges a change by its bytes and by GitHub's own tree, and keeps the grounds in the ledger. */
export async function verifyChange(
  scope: Scope,
  returned: Returned,
  reading: ResultReading,
): Promise<Verified> {
  const { attempt, handback, change, situation } = returned;
  const { unit, config } = situation;
  const { gate, secrets } = config ?? defaultPolicy();
  const { files, contents } = change;
  const tree = files.length === 0 ? [] : await scope.tree(attempt.start_commit);
  const edits = tree && editsOf(files, contents, tree);
  const inspections: Inspection[] = [];
  for (const edit of edits ?? []) {
    inspections.push(await inspect(scope, edit, secrets));
  }

  const result = reading.valid ? reading.result : null;
  const facts: HandbackFacts = {
    unit: { number: unit.number, scope: unit.scope },
    forbidden: gate.forbidden,
    secrets_allow: secrets.allow,
    ending: handback.ending,
    problem: handback.problem,
    claim: result && {
      status: result.status,
      blocker_code: result.blocker_code,
      asks: result.question !== null,
    },
    result_problems: reading.valid ? [] : reading.problems,
    withheld: handback.change.refusal,
    edits: edits && inspections.map((each) => each.facts),
    redoing: isRedo(attempt),
    unproposed_work: attempt.continues !== null && attempt.pull_number === null,
  };
  const decision = decideHandback(facts);
  await recordDecision(scope, {
    kind: "handback_decision",
    subject: `operator:${attempt.attempt_id}`,
    commit: attempt.start_commit,
    input: facts,
    policy: null,
    decision,
    reason_codes: decision.reason_codes,
    essence: decision,
  });
  return {
    decision,
    edits: edits ?? [],
    suppressions: inspections.flatMap((each) => each.suppressions),
  };
}

/** The old content costs a call, so it is read only to tell whether something found is new. */
async function inspect(scope: Scope, edit: Edit, secrets: SecretsPolicy): Promise<Inspection> {
  const whole = inspectEdit(edit, null, secrets);
  if (edit.old_blob === null || whole.facts.secrets.length + whole.suppressions.length === 0) {
    return whole;
  }
  const before = await readBlob(scope.api, edit.old_blob);
  return inspectEdit(edit, before?.toString("utf8") ?? null, secrets);
}
