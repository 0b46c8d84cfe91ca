import { activeEndpoints } from "../../../model/config/lookup.js";
import type { Signal } from "../../../model/proposals/proposal.js";
import { runbookFiles } from "../../attest/endpoint.js";
import { listOf, quote } from "../../gate/words.js";
import { flakyEndpoints, RECENT_RUNS } from "../../operators/flaky.js";
import { counted, timeSpan } from "../../status/wording.js";
import type { History, Measure } from "../history.js";
import { byEndpoint, day, median, PLAIN, stillPasses } from "./parts.js";

const LATEST_RUNS = 5;
const FEWEST_EARLY_RUNS = 3;
const MOST_EARLY_RUNS = 20;
/** Below this, twice the time is a runner's noise, and nobody waits for it. */
const NOTICEABLE_MS = 5_000;

export function flakySignals(history: History): Signal[] {
  return byEndpoint(history, history.trials).flatMap(([target, trials]) => {
    const [flaky] = flakyEndpoints(trials);
    if (flaky === undefined) {
      return [];
    }
    const id = quote(flaky.endpoint_id);
    const passed = new Set(trials.filter(({ status }) => status !== "FAIL").map(({ key }) => key));
    const failures = trials.filter(({ status }) => status === "FAIL");
    return {
      ...PLAIN,
      family: "flaky_endpoint",
      key: `flaky_endpoint:${flaky.endpoint_id}`,
      project_id: target.project_id,
      title: `Deflake ${id}`,
      objective: `${id} gives the same result on the same tree, ${RECENT_RUNS} runs in a row.`,
      next_pointer: "Compare the log of a failed run with that of a pass on the same tree.",
      acceptance: stillPasses(target),
      reasoning: `It failed ${flaky.failures} of its last ${counted(flaky.runs, "run")}, and both passed and failed on one tree.`,
      evidence: failures.map(({ at, key, url }) => {
        const twin = passed.has(key) ? ", on a tree where it also passed" : "";
        return { text: `Failed on ${day(history, at)}${twin}`, url };
      }),
      seen_at: failures[0]?.at ?? history.now,
    };
  });
}

export function slowSignals(history: History): Signal[] {
  // A check that fails may stop early, or run into its timebox.
  const finished = history.measures.filter(({ status }) => status !== "FAIL");
  return byEndpoint(history, finished).flatMap(([target, runs]) => {
    const latest = runs.slice(-LATEST_RUNS);
    const before = runs.slice(0, -LATEST_RUNS);
    const half = Math.max(FEWEST_EARLY_RUNS, Math.ceil(before.length / 2));
    const early = before.slice(0, Math.min(half, MOST_EARLY_RUNS));
    const [was, is] = [medianDuration(early), medianDuration(latest)];
    if (early.length < FEWEST_EARLY_RUNS || is < 2 * was || is - was < NOTICEABLE_MS) {
      return [];
    }
    const id = quote(target.endpoint.endpoint_id);
    return {
      ...PLAIN,
      family: "slow_endpoint",
      key: `slow_endpoint:${target.endpoint.endpoint_id}`,
      project_id: target.project_id,
      title: `Speed up ${id}`,
      objective: `${id} takes about ${timeSpan(was)} again, and checks as much as it does now.`,
      next_pointer: "Compare the logs of a fast and a slow run, and find the step that grew.",
      acceptance: stillPasses(target),
      reasoning: `Its median time on the default branch went from ${timeSpan(was)} to ${timeSpan(is)}.`,
      evidence: [...early.slice(-FEWEST_EARLY_RUNS), ...latest].map(({ at, duration_ms, url }) => ({
        text: `Took ${timeSpan(duration_ms)} on ${day(history, at)}`,
        url,
      })),
      seen_at: latest[0]?.at ?? history.now,
    };
  });
}

export function runbookSignals({ config, config_url, absent_runbooks, now }: History): Signal[] {
  return activeEndpoints(config).flatMap(({ endpoint, project_id }) => {
    const { severity, endpoint_id, runbook_refs } = endpoint;
    const absent = runbookFiles(endpoint).filter((path) => absent_runbooks.includes(path));
    const matters = severity === "high" || severity === "critical";
    if (!matters || absent.length < runbook_refs.length) {
      return [];
    }
    const id = quote(endpoint_id);
    const lack =
      absent.length === 0
        ? "no `runbook_refs`"
        : `the runbook ${listOf(absent.map(quote))}, which the default branch lacks`;
    return {
      ...PLAIN,
      family: "missing_runbook",
      key: `missing_runbook:${endpoint_id}`,
      project_id,
      title: `Write a runbook for ${id}`,
      objective: `${id} has a runbook, named in its \`runbook_refs\`, that says what to do when it fails.`,
      next_pointer:
        "Write down how to tell why it failed, how to recover, and how to confirm that.",
      reasoning: `Its severity is ${severity}, and whoever sees it fail has no runbook to follow.`,
      evidence: [{ text: `In the configuration, ${id} has ${lack}`, url: config_url }],
      seen_at: now,
    };
  });
}

function medianDuration(runs: readonly Measure[]): number {
  return median(runs.map(({ duration_ms }) => duration_ms));
}
