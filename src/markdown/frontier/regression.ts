import type { EndpointStanding } from "../../model/frontier.js";
import { shortSha } from "../../rules/gate/words.js";
import { clip, link, someOf, table, text } from "../text.js";
import { idCell, reasonCell } from "./cells.js";

export const REGRESSION_MARKER = "<!-- proofgate:regression -->";
const ROWS_SHOWN = 30;
const NAMES_SHOWN = 3;

export interface Regression {
  pull: number;
  /** The first commit on which they failed. */
  commit: string;
  endpoints: readonly EndpointStanding[];
  /** What else reached the default branch between the pass and the failure. */
  others: readonly { pull: number | null; commit: string }[];
}

/** `overtaken`: other commits have followed the merge. */
export type Revert = { number: number } | { refusal: string } | "overtaken";

export function regressionNotice(regression: Regression, revert: Revert | null): string {
  const { commit, others } = regression;
  const together = others.map(({ pull, commit }) =>
    pull === null ? shortSha(commit) : `#${pull}`,
  );
  return [
    `### ❌ After this merge, ${names(regression)} turned from PASS to FAIL`,
    others.length === 0
      ? `The default branch passed before it, and fails at ${shortSha(commit)}.`
      : `It was tested together with ${together.join(", ")}, so any of them may be the cause.`,
    failures(regression),
    `**Next:** ${nextStep(revert)}`,
    REGRESSION_MARKER,
  ].join("\n\n");
}

export function revertBody(regression: Regression): string {
  return [
    `Reverts #${regression.pull}, after whose merge ${names(regression)} turned from PASS to FAIL.`,
    failures(regression),
    "Merge this to restore the default branch, or close it and push a fix.",
  ].join("\n\n");
}

function names({ endpoints }: Regression): string {
  return someOf(endpoints, NAMES_SHOWN, ({ endpoint_id }) => idCell(endpoint_id));
}

function failures({ endpoints }: Regression): string {
  const rows = endpoints
    .slice(0, ROWS_SHOWN)
    .map((endpoint) => [
      idCell(endpoint.endpoint_id),
      reasonCell(endpoint),
      link("run", endpoint.evidence?.source_ref ?? ""),
    ]);
  return table(["Endpoint", "Why", "Evidence"], rows);
}

function nextStep(revert: Revert | null): string {
  if (revert === null) {
    return "open a pull request with a fix, or revert this one.";
  }
  if (revert === "overtaken") {
    return "open a pull request with a fix. Other commits have followed, so no revert was opened.";
  }
  return "number" in revert
    ? `merge the revert, #${revert.number}, or close it and open a pull request with a fix.`
    : `open a pull request with a fix. GitHub refused the revert: ${text(clip(revert.refusal, 300))}`;
}
