import { describe, expect, test } from "vitest";
import { loadProblem, requestProblem } from "../../../src/rules/requests/admit.js";
import { decideAnswer } from "../../../src/rules/requests/answer.js";
import { mergeObstacle } from "../../../src/rules/requests/merge.js";
import { readAsked } from "../../../src/rules/requests/read.js";

const TOKEN = `ghp_${"a1".repeat(18)}`;

function problemOf(fields) {
  const asked = readAsked(fields);
  return "refusal" in asked ? asked.refusal : requestProblem(asked, { allow: [], patterns: [] });
}

describe("what may be asked", () => {
  test.each([
    { type: "comment", body: "Line one\r\n\tLine two 👩‍💻 ❤️", reason: "To tell the team" },
    { type: "label", labels: ["bug", "blocked", "agents-page", "prio:high"] },
    { type: "open_issue", title: "Mend the index" },
    { type: "run_operator", operator: "RunSmoke", inputs: { rows: "3" } },
    { type: "merge_pull", number: 4, head: "abc1234" },
  ])("takes a $type", (fields) => {
    expect(problemOf(fields)).toBeNull();
  });

  test.each([
    ["gh pr merge 4", "no typed request"],
    [[{ type: "comment", body: "x" }], "no typed request"],
    [{ type: "approve", number: 4 }, "must be one of comment, label"],
    [{ type: "comment", body: "x", admin: true }, "no field `admin`"],
    [{ type: "comment", body: " \n" }, "may not be empty"],
    [{ type: "comment", body: "x".repeat(8_001) }, "at most 8000 characters"],
    [{ type: "comment", body: "safe\u202eevil" }, "invisible"],
    [{ type: "comment", body: "a\u{e0041}" }, "invisible"],
    [{ type: "comment", body: "a\u001b[8mb" }, "invisible"],
    [{ type: "comment", body: `Use ${TOKEN}` }, "credential"],
    [{ type: "comment", body: "x", reason: TOKEN }, "credential"],
    [{ type: "run_operator", operator: "Load", inputs: { key: TOKEN } }, "credential"],
    [{ type: "open_issue", title: "One\nTwo" }, "one line"],
    [{ type: "close_pull", number: "4" }, "whole number"],
    [{ type: "merge_pull", number: 4, head: "main" }, "commit's id"],
    [{ type: "run_operator", operator: "implement" }, "starts an agent"],
    [{ type: "open_issue", title: "Go", labels: ["bug", "agent"] }, "only a person"],
    ...[
      " Agent ",
      "unit:case",
      "mode:contract",
      "record:hiring",
      "LGTM",
      "safe to test",
      "x,agent",
    ].map((label) => [{ type: "label", labels: [label] }, "only a person"]),
  ])("refuses case %#", (fields, words) => {
    expect(problemOf(fields)).toContain(words);
  });

  test.each([
    [9, 49, null],
    [10, 10, expect.stringContaining("at most 10 open")],
    [0, 50, expect.stringContaining("at most 50 requests in 24 hours")],
  ])("with %i open and %i in a day", (open, in_day, problem) => {
    expect(loadProblem({ open, in_day })).toEqual(problem);
  });
});

test.each([
  [{}, "ACCEPT", "approved"],
  [{ now: "2030-01-01T11:00:00Z" }, "DEGRADE", "expired"],
  [{ state: "expired" }, "DEGRADE", "expired"],
  [{ state: "approved" }, "DEGRADE", "answered"],
  [{ state: "denied" }, "DEGRADE", "answered"],
  [{ state: "done", answer: "reject" }, "DEGRADE", "answered"],
  [{ state: "filed" }, "DEGRADE", "not_shown"],
  [{ shown: "not_yet" }, "DEGRADE", "not_shown"],
  [{ withdrawn: true }, "DEGRADE", "withdrawn"],
  [{ shown: "altered" }, "REJECT", "altered"],
  [{ answer: "reject", withdrawn: true, shown: "not_yet" }, "REJECT", "denied"],
])("an answer with %j is %s", (changes, verdict, code) => {
  const operation = { type: "close_pull", number: 4 };
  const facts = {
    request_id: "req-1",
    state: "waiting",
    operation,
    expires_at: "2030-01-01T11:00:00.000Z",
    answer: "approve",
    withdrawn: false,
    shown: "intact",
    now: "2030-01-01T10:59:59Z",
    ...changes,
  };
  const actions = verdict === "ACCEPT" ? [operation] : [];
  expect(decideAnswer(facts)).toMatchObject({ verdict, reason_codes: [code], actions });
});

test.each([
  [{}, null],
  [{ pull: { head: "b" } }, "head is now"],
  [{ pull: { base_ref: "release" } }, "base is now"],
  [{ pull: { state: "closed" } }, "closed"],
  [{ pull: { stack: { below: [{ number: 1 }] } } }, "stack"],
  [{ commit: "older" }, "not judged"],
  [{ decision: { verdict: "DEGRADE" } }, "DEGRADE"],
  [{ decision: { override: { login: "admin" } } }, "override"],
  [{ checks: { others: [{ name: "ci", state: "pending" }] } }, "`ci` has not passed"],
  [{ checks: { complete: false } }, "more checks"],
])("a merge with %j", ({ pull, checks, decision, commit = "a" }, words) => {
  const shown = { head: "a", base_ref: "main" };
  const obstacle = mergeObstacle({
    shown,
    pull: { ...shown, state: "open", stack: null, ...pull },
    checks: { others: [], complete: true, ...checks },
    judged: { commit, decision: { verdict: "ACCEPT", reasons: [], override: null, ...decision } },
  });
  expect(obstacle).toEqual(words && expect.stringContaining(words));
});
