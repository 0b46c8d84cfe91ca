import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { clip, code, codeBlock, details, table, text } from "../src/markdown/text.js";
import type { Handback } from "../src/model/agent/handback.js";
import { shortSha } from "../src/rules/gate/words.js";
import { logExcerpt } from "../src/rules/status/excerpt.js";
import { timeSpan } from "../src/rules/status/wording.js";
import { describeArtifact, describeReports } from "../src/runner/describe.js";
import type { EndpointOutcome } from "../src/runner/project.js";
import type { RunOutcome } from "../src/runner/run.js";

// GitHub silently drops a summary of more than 1 MiB.
const SHOWN_ENDPOINTS = 200;
const SHOWN_LOGS = 20;
const CELL_CHARACTERS = 600;

const MARKS = { FAIL: "❌ FAIL", WARN: "⚠️ WARN", PASS: "✅ PASS" };

export function jobSummary({ status, manifest, manifestPath, endpoints }: RunOutcome): string {
  if (manifest.predicate.handback !== undefined) {
    return agentSummary(manifest.predicate.handback);
  }
  const worstFirst = Object.keys(MARKS).flatMap((kind) =>
    endpoints.filter(({ result }) => result.status === kind),
  );
  const hidden = endpoints.length - SHOWN_ENDPOINTS;
  const logs = worstFirst
    .filter(({ result, observation }) => result.status === "FAIL" && observation.log.bytes > 0)
    .slice(0, SHOWN_LOGS)
    .map(({ observation: { endpoint_id, log } }) => {
      const excerpt = logExcerpt(readFileSync(join(dirname(manifestPath), log.path), "utf8"));
      return details(`From the log of ${endpoint_id}`, codeBlock(excerpt));
    });
  return [
    `## Proofgate: ${MARKS[status]}`,
    `Evidence for commit ${code(shortSha(manifest.subject[0].digest.gitCommit))}.`,
    table(
      ["Endpoint", "Status", "Time", "Result"],
      worstFirst.slice(0, SHOWN_ENDPOINTS).map(rowOf),
    ),
    ...(hidden > 0 ? [`The manifest has ${hidden} more.`] : []),
    ...logs,
    "",
  ].join("\n\n");
}

function agentSummary(handback: Handback): string {
  const { agent, skipped, ending, problem, change, cost_usd, turns, guard } = handback;
  const rows = [
    ["Agent", agent ?? "none"],
    ...skipped.map((each) => [`Skipped ${each.agent}`, each.reason]),
    ["Ending", problem ?? ending],
    ["Changed files", change.refusal?.message ?? String(change.files.length)],
    ["Cost", cost_usd === null ? "unknown" : `$${cost_usd.toFixed(2)}`],
    ["Turns", String(turns ?? "unknown")],
    ["Guard", `${guard.denied} of ${guard.calls} calls denied`],
  ];
  const cells = rows.map((row) => row.map((cell) => text(clip(cell, CELL_CHARACTERS))));
  return [
    "## Proofgate: an agent's run",
    "Nothing is committed here. The App verifies what was handed back, and reports on the unit.",
    table(["", ""], cells),
    "",
  ].join("\n\n");
}

function rowOf({ result }: EndpointOutcome): string[] {
  const summary =
    result.reasons.length > 0
      ? result.reasons.map(({ message }) => message).join(" ")
      : [...describeReports(result), ...result.artifacts.map(describeArtifact)].join("; ");
  return [
    code(result.endpoint_id),
    MARKS[result.status],
    timeSpan(result.duration_ms),
    text(clip(summary || "The check succeeded.", CELL_CHARACTERS)),
  ];
}
