import { expect, it } from "vitest";
import type { Observations } from "../../../src/model/doctor/live.js";
import type { WorkflowRun } from "../../../src/model/run.js";
import { judgeAssumptions } from "../../../src/rules/doctor/live/assumptions.js";
import { signsOfRealWork } from "../../../src/rules/doctor/live/real-work.js";

const answer = (status: number, message = "") => ({ status, message });
const ruleset = (status: number, sources: (number | null)[] = []) => ({
  ruleset: { answer: answer(status), app_id: 7, sources },
});
const pushListed = (listed_at: string | null) => ({
  push: { made_at: "2026-01-01T00:00:10Z", listed_at },
});
const dispatches = (status: number) => ({
  bad_dispatches: { input: answer(status), ref: answer(422), workflow: answer(404) },
});

function run(changes: object) {
  const found = {
    name: "Proofgate r1",
    path: ".github/workflows/proofgate.yml@main",
    branch: "main",
    actor: { login: "gate[bot]", is_bot: true },
    conclusion: "failure",
    ...changes,
  } as WorkflowRun;
  return { run: { found, app_login: "gate[bot]", default_branch: "main" } };
}

it("holds nothing that it has not seen", () => {
  const statuses = judgeAssumptions({ merges: {} }).map(({ status }) => status);
  expect(new Set(statuses)).toEqual(new Set(["not_tried"]));
});

it.each<[string, string, Partial<Observations>]>([
  ["check_pinned", "held", ruleset(201, [7])],
  ["check_pinned", "broken", ruleset(201, [null])],
  ["check_pinned", "broken", ruleset(422)],
  ["check_pinned", "not_tried", ruleset(403)],
  ["newest_run_decides", "held", { merges: { withdrawn: answer(405, "Required status check") } }],
  ["newest_run_decides", "broken", { merges: { withdrawn: answer(200) } }],
  ["newest_run_decides", "not_tried", { merges: { withdrawn: answer(405, "It has conflicts") } }],
  ["stale_merge_refused", "broken", { merges: { stale: answer(200) } }],
  ["stale_merge_refused", "not_tried", { merges: { stale: answer(405, "A review is required") } }],
  ["pass_allows", "broken", { ...ruleset(201), merges: { allowed: answer(405, "status check") } }],
  ["pass_allows", "not_tried", { ...ruleset(201), merges: { allowed: answer(405, "A review") } }],
  ["pass_allows", "not_tried", { ...ruleset(403), merges: { allowed: answer(200) } }],
  ["workflow_starts", "broken", run({ conclusion: "startup_failure" })],
  ["run_actor", "broken", run({ actor: { login: "author", is_bot: false } })],
  ["run_identity", "held", run({})],
  ["run_identity", "broken", run({ name: "Proofgate" })],
  ["run_identity", "broken", run({ branch: null })],
  ["artifact_digest", "broken", { artifact: { stated: "a", downloaded: "b" } }],
  ["artifact_digest", "not_tried", { artifact: { stated: null, downloaded: "b" } }],
  ["push_dated", "held", pushListed("2026-01-01T00:00:07Z")],
  ["push_dated", "broken", pushListed("2026-01-01T00:00:14Z")],
  ["push_dated", "broken", pushListed(null)],
  ["dispatch_refusals", "broken", dispatches(200)],
  ["dispatch_refusals", "not_tried", dispatches(403)],
  ["issue_pinned", "not_tried", { has_pinned: false }],
])("%s is %s (%#)", (id, status, seen) => {
  expect(judgeAssumptions({ merges: {}, ...seen }).find((row) => row.id === id)?.status).toBe(
    status,
  );
});

it("tells real work from a scratch repository", () => {
  expect(signsOfRealWork({ stars: 1, forks: 1, open_pulls: 2, commits: 99 })).toEqual([]);
  expect(signsOfRealWork({ stars: 3, forks: 2, open_pulls: 3, commits: 100 })).toHaveLength(4);
});
