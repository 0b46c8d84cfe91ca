import type { Adoption, Work } from "../../../model/agent/plan/draft.js";
import { activeEndpoints } from "../../../model/config/lookup.js";
import type { Config } from "../../../model/config/schema.js";
import { digestOf } from "../../../model/digest.js";
import type { IssueFacts } from "../../../model/issue.js";
import type { Unit } from "../../../model/unit.js";
import { quote } from "../../../rules/gate/words.js";
import { readAcceptance } from "../../unit/acceptance.js";
import { readUnit } from "../../unit/read.js";
import { adoptionMarkdown } from "./comment.js";
import { fieldText } from "./field-text.js";
import { stepBody } from "./issue.js";

/** Leaves room in a comment for how to answer, and in a description for what it said before. */
const PLAN_BYTES = 40_000;

/** Reads each part of a plan back as the unit that it would be, and gives a sentence on each fault. */
export function misreadings(
  adoption: Adoption,
  issue: IssueFacts,
  config: Config | null,
): string[] {
  const { draft, inherited } = adoption;
  const parts = [draft, ...draft.steps].flatMap((work, index) => {
    const body = stepBody(work, inherited, "");
    const faults = faultsIn(work, { ...issue, labels: inherited.labels, body }, config);
    return faults.map((fault) => `In ${index === 0 ? "the plan" : `step ${index}`}, ${fault}`);
  });
  const isTooLong = Buffer.byteLength(adoptionMarkdown(adoption)) > PLAN_BYTES;
  return [...parts, ...(isTooLong ? ["It is too long to be shown whole."] : [])];
}

function faultsIn(work: Work, issue: IssueFacts, config: Config | null): string[] {
  const unit = readUnit(issue, config, { next_pointer: null });
  if (unit !== null && unit.gaps.length > 0) {
    return unit.gaps.map(({ field, question }) => `${quote(field)} is not usable: ${question}`);
  }
  if (unit === null || !holds(unit, work)) {
    return ["some text would be read as another field than it is shown in."];
  }
  const meant = readAcceptance(work.acceptance.map((item) => `- ${item}`).join("\n"));
  if (unit.acceptance.some(({ test }, index) => test !== meant[index]?.test)) {
    return ["a test's name holds markup, and so must be in backticks."];
  }
  const known = config === null ? [] : activeEndpoints(config);
  return unit.acceptance.flatMap(({ endpoint_id: id }) =>
    id === null || known.some(({ endpoint }) => endpoint.endpoint_id === id)
      ? []
      : `an acceptance item names ${quote(id)}, which is no endpoint.`,
  );
}

/** Whether a unit's fields are exactly the plan's. */
export function holds(unit: Unit, work: Work): boolean {
  const { objective, next_pointer, scope, acceptance } = unit;
  const held = [objective, next_pointer, ...acceptance.map(({ text }) => text)];
  const meant = [work.objective, work.next_pointer, ...work.acceptance].map(fieldText);
  return digestOf([held, scope.must, scope.may]) === digestOf([meant, work.must, work.may]);
}
