import { describe, expect, it } from "vitest";
import type { CommandRecord } from "../../../src/model/command-record.js";
import { configSchema } from "../../../src/model/config/schema.js";
import type { Decision } from "../../../src/model/gate/decision.js";
import type { Unit } from "../../../src/model/unit.js";
import { feedbackOn } from "../../../src/rules/agent/feedback.js";
import { guidelineFiles } from "../../../src/rules/agent/guidelines.js";
import { recurringReasons } from "../../../src/rules/agent/rejections.js";
import { operatorsOf } from "../../../src/rules/operators/catalog.js";

describe("feedbackOn", () => {
  const reason = (code: string, subject: string, message = "") => ({ code, subject, message });
  const reasons = [
    reason("endpoint_failed", "build"),
    reason("rejected", "reviewer"),
    reason("approval_missing", "review"),
    reason(
      "criteria_open",
      "#1",
      "The acceptance item `test: adds` of #1 names a test that has not run.",
    ),
    reason("criteria_open", "#1", "The acceptance item `It reads well` of #1 is not ticked."),
  ];
  const rejection = {
    post: {
      source: "comment",
      id: 5,
      author: { login: "reviewer" },
      created_at: "2026-01-01T00:00:00Z",
    },
    position: 0,
    command: { name: "reject", argument: "Too slow.", body: "Use an index." },
    about: null,
  };
  const feedback = (running: boolean) =>
    feedbackOn({
      unit: {
        acceptance: [
          { text: "test: adds", test: "adds" },
          { text: "It reads well", test: null },
        ],
      } as Unit,
      head: "head",
      conflicting: false,
      decision: {
        running,
        reasons,
        endpoints: [{ endpoint_id: "build", state: "failed", log_excerpt: "boom" }],
      } as Decision,
      commands: [rejection as CommandRecord],
      change_requests: [],
    }).map(({ kind, detail }) => [kind, detail]);

  it("gives what an agent can mend, with the log and the reviewer's words", () => {
    expect(feedback(false)).toEqual([
      ["evidence", "boom"],
      ["rejection", "Too slow.\nUse an index."],
      ["gate", null],
    ]);
  });

  it("holds failures back until every check has reported", () => {
    expect(feedback(true)).toEqual([["rejection", "Too slow.\nUse an index."]]);
  });
});

it("recurringReasons joins like reasons, and counts pull requests rather than comments", () => {
  const given = [
    [4, "No tests for the change."],
    [3, "Wrong colour"],
    [3, "Wrong colour"],
    [2, "no tests for this change"],
    [1, ""],
    [5, ""],
  ] as const;
  expect(recurringReasons(given.map(([pull, reason]) => ({ pull, reason })))).toEqual([
    { reason: "No tests for the change.", pulls: 2 },
  ]);
});

it("guidelineFiles takes the root's and the scope's, and neither a link nor a copy", () => {
  const file = (path: string, sha = path, mode = "100644") => ({ path, sha, mode });
  const tree = [
    file("api/AGENTS.md"),
    file("api/src/a.ts"),
    file("web/AGENTS.md"),
    file("AGENTS.md"),
    file("CLAUDE.md", "link", "120000"),
    file("GEMINI.md", "AGENTS.md"),
    file(".github/copilot-instructions.md"),
  ];
  expect(
    guidelineFiles(tree, { must: [], may: ["api/src"], forbidden: [] }).map(({ path }) => path),
  ).toEqual(["AGENTS.md", ".github/copilot-instructions.md", "api/AGENTS.md"]);
});

it("`Implement` exists only with `agents:`, and yields to a team's operator of that name", () => {
  const own = {
    op_id: "implement",
    name: "Ours",
    mode_ids: ["TOOLSMITH"],
    steps: ["true"],
    acceptance_checks: ["true"],
  };
  const doers = (config: object) =>
    operatorsOf(configSchema.parse(config))
      .filter(({ op_id }) => /^implement$/i.test(op_id))
      .map(({ carried_out_by }) => carried_out_by);
  expect([{}, { agents: {} }, { agents: {}, operators: [own] }].map(doers)).toEqual([
    [],
    ["agent"],
    ["action"],
  ]);
});
