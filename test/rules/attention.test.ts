import { expect, it } from "vitest";
import type { PullStatus } from "../../src/model/repository-status.js";
import { type AttentionFacts, attentionOf } from "../../src/rules/attention.js";
import { frontierOf, type Sketch } from "../support/frontier.js";

const CALM: AttentionFacts = {
  removed: false,
  configured: true,
  config_errors: [],
  timezone: "UTC",
  projects: [],
  pulls: [],
  parked: [],
};

const project = (sketch: Omit<Sketch, "id">) => ({
  projects: frontierOf([{ id: "wiki", ...sketch }]).projects,
});

function pull(verdict: PullStatus["verdict"], code: string | null, running = false) {
  const reason = code === null ? null : { code, message: "Why", next_step: "How" };
  return { pulls: [{ number: 1, url: "", head: "", sequence: 1, verdict, running, reason }] };
}

it.each<[string, Partial<AttentionFacts>, string[]]>([
  ["a passing project", project({ status: "PASS" }), []],
  ["a failing project", project({ status: "FAIL" }), ["endpoint_failing"]],
  ["no configuration", { configured: false }, ["not_configured"]],
  ["a removed App", { removed: true, configured: false }, ["app_removed"]],
  ["a pull request not yet judged", pull(null, null), []],
  ["one that passes", pull("ACCEPT", null), []],
  ["a draft", pull("DEGRADE", "draft"), []],
  ["one whose evidence is on its way", pull("DEGRADE", "evidence_pending", true), []],
  ["one that needs approval", pull("DEGRADE", "approval_missing"), ["pull_waiting"]],
  ["one rejected while it runs", pull("REJECT", "secret_in_diff", true), ["pull_rejected"]],
  [
    "several things, most pressing first",
    { configured: false, parked: [{ subject: "pull:1", last_error: null }] },
    ["job_parked", "not_configured"],
  ],
])("attention for %s", (_, facts, codes) => {
  expect(attentionOf({ ...CALM, ...facts }).map(({ code }) => code)).toEqual(codes);
});

it("dates a late check-in in the repository's time zone", () => {
  const [wiki] = project({ status: "PASS" }).projects;
  const cadence = {
    ...wiki.cadence,
    state: "overdue" as const,
    next_checkin_due: "2026-03-01T20:00:00.000Z",
  };

  expect(
    attentionOf({ ...CALM, timezone: "Asia/Tokyo", projects: [{ ...wiki, cadence }] }),
  ).toMatchObject([{ message: "Its check-in was due on 2026-03-02." }]);
});
