import type { EvidenceLink } from "../../model/attestation.js";
import type { Outcome } from "../../model/evidence.js";
import type { CheckResult, Findings, OpRun, Output } from "../../model/op-run.js";
import type { Operator } from "../../model/operator.js";
import { type Bisection, hasRole } from "../../model/procedure.js";
import { shortSha } from "../gate/words.js";
import { counted } from "../status/wording.js";
import { checkResult, linkOf, NO_FINDINGS, soleAcceptance } from "./conclude.js";
import { partNames } from "./procedure.js";

const MAX_OUTPUTS = 50;

/** What a workflow run showed of one endpoint, step or check. */
export interface Part extends Outcome {
  endpoint_id: string;
  run_url: string | null;
}

/** Of an operator that runs endpoints, each of which is an acceptance check, or of a team's own. */
export function findingsOf(run: OpRun, operator: Operator, parts: readonly Part[]): Findings {
  const names = operator.built_in ? new Map<string, string>() : partNames(operator);
  const isCheck = ({ endpoint_id }: Part): boolean =>
    operator.built_in || hasRole(endpoint_id, "check");
  const resultOf = (part: Part): CheckResult =>
    partResult(names.get(part.endpoint_id) ?? part.endpoint_id, part);
  const steps = parts.filter(
    (part) => part.result && !isCheck(part) && names.has(part.endpoint_id),
  );
  const lost = parts.find(({ result }) => result === null);
  return {
    steps: steps.map(resultOf),
    acceptance_results: parts.filter(isCheck).map(resultOf),
    outputs: filesOf(parts),
    evidence_links: linksOf(run, parts),
    next_pointer: lost ? (lost.fix ?? `Run it again with \`/run ${run.op_id}\`.`) : null,
  };
}

function partResult(name: string, { result, cause, log_excerpt }: Part): CheckResult {
  if (result === null) {
    return { ...checkResult(name, "FAIL", cause ?? "It did not report."), failure_class: "infra" };
  }
  const detail = result.reasons.map(({ message }) => message).join(" ");
  const { status, failure_class = null, retried_after = null } = result;
  return { name, status, detail, failure_class, retried_after, log_excerpt };
}

function filesOf(parts: readonly Part[]): Output[] {
  const entries = parts.flatMap(({ result }) => result?.artifacts ?? []);
  const distinct = new Map(entries.map((entry) => [entry.path, entry]));
  return [...distinct.values()].slice(0, MAX_OUTPUTS).map(({ path, bytes, rows, sha256 }) => {
    const sizes = [...(rows === null ? [] : [counted(rows, "row")]), counted(bytes, "byte")];
    return { name: path, value: sizes.join(", "), url: null, sha256 };
  });
}

function linksOf(run: OpRun, parts: readonly Part[]): EvidenceLink[] {
  const links = new Map<string | null, EvidenceLink>();
  for (const { result, run_url, artifact_url } of parts) {
    if (result !== null) {
      const places = { source_ref: run_url, log_path: run_url, manifest_path: artifact_url };
      links.set(run_url, linkOf(run, { ...places, created_at: result.finished_at }));
    }
  }
  return [...links.values()];
}

/** `part` is the endpoint's own run at the failing commit. */
export function bisectFindings(
  run: OpRun,
  operator: Operator,
  part: Part,
  bisection: Bisection,
  repositoryUrl: string,
): Findings {
  const { ending, suspects, last_good, trials, unknown_good } = bisection;
  const commitOutput = (name: string, commit: string, subject = ""): Output => ({
    name,
    value: `${commit} ${subject}`.trim(),
    url: `${repositoryUrl}/commit/${commit}`,
    sha256: null,
  });
  const label = ending === "found" ? "First failing commit" : "Suspect";
  const [detail, next_pointer] = bisectWords(bisection, part.endpoint_id);
  const notes = [
    detail,
    trials.length > 0 ? `It tried ${counted(trials.length, "earlier commit")}.` : "",
    unknown_good === null ? "" : "The repository does not have the good commit that was given.",
  ];
  const unsettled = suspects.length > 0 ? "WARN" : "FAIL";
  const acceptance_results = soleAcceptance(
    operator,
    ending === "found" ? "PASS" : unsettled,
    notes.filter(Boolean).join(" "),
  ).map(
    (check): CheckResult =>
      ending === "timed_out" ? { ...check, failure_class: "timeout" } : check,
  );
  return {
    ...NO_FINDINGS,
    acceptance_results,
    outputs: [
      ...suspects.map(({ commit, subject }) => commitOutput(label, commit, subject)),
      ...(last_good === null ? [] : [commitOutput("Last passing commit", last_good)]),
    ],
    evidence_links: linksOf(run, [part]),
    next_pointer,
  };
}

function bisectWords(
  { ending, suspects, suspect_count, last_good }: Bisection,
  endpointId: string,
): [detail: string, next: string] {
  const endpoint = `\`${endpointId}\``;
  const first = `\`${shortSha(suspects[0]?.commit ?? "")}\``;
  const left = counted(suspect_count, "commit");
  const again = `/run MinimalReproExtraction ${endpointId}`;
  switch (ending) {
    case "found":
      return [
        `${endpoint} first fails at ${first}.`,
        `Read what ${first} changed, then mend or revert it.`,
      ];
    case "ambiguous":
      return [
        `The first failure is among ${left}, and the check can't run at all but the last.`,
        `Read those ${left}, starting with ${first}.`,
      ];
    case "timed_out":
      return last_good === null
        ? [
            "The timebox ran out before a passing commit was found.",
            `Name a commit that passed: \`${again} good=COMMIT\`, or raise \`timebox_minutes\`.`,
          ]
        : [
            `The timebox ran out with ${left} left.`,
            `Go on with \`${again} good=${shortSha(last_good)}\` and a larger \`timebox_minutes\`.`,
          ];
    case "never_passed":
      return [
        `${endpoint} passes at no commit that was tried.`,
        "Look for a cause outside the code, or name a commit that passed with `good=COMMIT`.",
      ];
    case "passes":
      return [
        `${endpoint} does not fail at this commit now, so there is nothing to bisect.`,
        `If it failed here before, it is flaky: comment \`/run ${endpointId}\`.`,
      ];
    case "no_history":
      return [
        "The workflow checked out the commit without its history.",
        "Run `proofgate init` to bring the workflow up to date.",
      ];
  }
}
