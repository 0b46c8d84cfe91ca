import type { GateFacts, LinkedUnit, Policy } from "../../../model/gate/facts.js";
import type { Reason } from "../../../model/gate/reasons.js";
import { compileGlobs } from "../../../model/glob.js";
import type { Criterion } from "../../../model/unit.js";
import { isProven, type Proof } from "../evidence/judge.js";
import { reportsTests } from "../evidence/required.js";
import { reason } from "../reasons.js";
import { quote } from "../words.js";
import { missingModeEvidence } from "./modes.js";

/** What binds only the pull request that closes a unit, counting those merged before it. */
export function completionReasons(
  facts: GateFacts,
  policy: Policy,
  paths: readonly string[],
  allProofs: readonly Proof[],
): Reason[] {
  // Where an endpoint has two versions, the one that will be in force after the merge speaks.
  const proofs = [...new Map(allProofs.map((proof) => [proof.row.endpoint_id, proof])).values()];
  return facts.units
    .filter(({ closes }) => closes)
    .flatMap((linked) => [
      ...mustReasons(linked, paths),
      ...linked.unit.acceptance.flatMap((item) => criterionReasons(item, linked, proofs, policy)),
      ...modeReasons(linked, proofs, policy),
    ]);
}

function mustReasons(linked: LinkedUnit, paths: readonly string[]): Reason[] {
  const { number, scope } = linked.unit;
  const touched = [...paths, ...linked.merged.paths].filter(compileGlobs(scope.must));
  return scope.must
    .filter((glob) => !glob.startsWith("!") && !touched.some(compileGlobs([glob])))
    .map((glob) =>
      reason(
        "scope_incomplete",
        glob,
        `Unit #${number} must change ${quote(glob)}, and nothing there has changed.`,
        `Make the change in ${quote(glob)}, ${orLeaveOpen(number)}.`,
      ),
    );
}

function criterionReasons(
  item: Criterion,
  linked: LinkedUnit,
  proofs: readonly Proof[],
  policy: Policy,
): Reason[] {
  const { number } = linked.unit;
  const open = (problem: string, step: string): Reason =>
    reason(
      "criteria_open",
      `#${number}`,
      `The acceptance item ${quote(item.text)} of #${number} ${problem}.`,
      `${step}, ${orLeaveOpen(number)}.`,
    );
  const { endpoint_id: id, test } = item;
  if (id === null && test === null) {
    return item.ticked ? [] : [open("is not ticked", `Tick it in #${number} once it is true`)];
  }

  const reasons: Reason[] = [];
  if (id !== null && !linked.merged.endpoint_ids.includes(id)) {
    const proof = proofs.find(({ row }) => row.endpoint_id === id);
    if (proof === undefined) {
      const exists = policy.endpoints.some(({ endpoint }) => endpoint.endpoint_id === id);
      const problem = exists
        ? "which does not run on pull requests"
        : "which is no active endpoint";
      reasons.push(open(`names ${quote(id)}, ${problem}`, `Correct the item in #${number}`));
    } else if (!isProven(proof.row) && !isAwaited(proof)) {
      reasons.push(open(`needs ${quote(id)} to pass`, `Make ${quote(id)} pass`));
    }
  }
  if (test !== null && !linked.merged.tests.includes(test)) {
    const reporters = proofs.filter(({ endpoint }) => reportsTests(endpoint));
    if (!reporters.some((proof) => isAwaited(proof) || hasPassed(test, proof))) {
      const step =
        reporters.length === 0
          ? "Give an endpoint an artifact with `format: junit` that reports the test"
          : `Make a test named ${quote(test)} run and pass`;
      reasons.push(open("names a test that has not run and passed", step));
    }
  }
  return reasons;
}

function modeReasons(linked: LinkedUnit, proofs: readonly Proof[], policy: Policy): Reason[] {
  const { number, mode } = linked.unit;
  const endpoints = [
    ...proofs.filter((proof) => isProven(proof.row) || isAwaited(proof)),
    ...policy.endpoints.filter(({ endpoint }) =>
      linked.merged.endpoint_ids.includes(endpoint.endpoint_id),
    ),
  ].map(({ endpoint }) => endpoint);
  const lacking = missingModeEvidence(linked, endpoints);
  if (lacking === null) {
    return [];
  }
  return [
    reason(
      "mode_evidence_missing",
      `#${number}`,
      `Unit #${number} is labelled \`mode:${mode.name.toLowerCase()}\`, so closing it needs ${lacking}.`,
      `Attest it with \`/evidence\`, ${orLeaveOpen(number)}.`,
    ),
  ];
}

/** Such an endpoint holds the merge by its own reason, and its answer is still to come. */
function isAwaited({ row }: Proof): boolean {
  return (
    row.excused === null && row.state !== "passed" && row.state !== "failed" && row.state !== "weak"
  );
}

function hasPassed(test: string, { standing }: Proof): boolean {
  return standing.fact?.passed_tests.includes(test) ?? false;
}

function orLeaveOpen(number: number): string {
  return `or leave the unit open by writing \`Unit: #${number}\` in place of the closing keyword`;
}
