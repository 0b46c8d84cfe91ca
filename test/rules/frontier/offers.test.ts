import { describe, expect, test } from "vitest";
import { frontierIssue } from "../../../src/markdown/frontier/issue.js";
import { configSchema } from "../../../src/model/config/schema.js";
import type { Mode } from "../../../src/model/mode.js";
import type { FrontierFacts } from "../../../src/rules/frontier/facts.js";
import { computeFrontier } from "../../../src/rules/frontier/frontier.js";
import { nextMoves } from "../../../src/rules/frontier/next.js";
import { tally } from "../../../src/rules/frontier/tally.js";
import { checkResult } from "../../../src/rules/operators/conclude.js";
import { factsOf, frontierOf, listedUnit, NOW, type Sketch } from "../../support/frontier.js";
import { opRun } from "../../support/op-run.js";

const { operators } = configSchema.parse({
  operators: [
    {
      op_id: "Export",
      mode_ids: "PIPELINE",
      inputs: { region: { required: true }, note: "string" },
      acceptance_checks: "make verify",
      timebox_minutes: 40,
    },
    { op_id: "Elsewhere", mode_ids: "PIPELINE", project_id: "b", acceptance_checks: "true" },
  ],
});
const http = { check_method: { http: "https://example.com" } };
const manual = { check_method: { manual: "Look." } };

function movesOf(sketch: Omit<Sketch, "id">, rest: Partial<FrontierFacts> = {}) {
  const facts = factsOf([{ id: "a", ...sketch }], rest);
  return computeFrontier({ ...facts, config: { ...facts.config, operators } }).moves;
}

describe("the operators that are offered", () => {
  test.each<[Mode, Sketch["endpoint"], string[]]>([
    ["PIPELINE", {}, ["/run Export region=VALUE", "/run RunSmoke"]],
    [
      "PIPELINE",
      { artifacts_expected: [{ path: "a.csv", min_rows: 1 }] },
      ["/run Export region=VALUE", "/run ContentValidationGate", "/run RunSmoke"],
    ],
    ["SERVICE", {}, ["/run RunSmoke"]],
    ["SERVICE", http, ["/run RunLiveBounded"]],
    ["TOOLSMITH", manual, ["/run RunSmoke"]],
    ["CONTRACT", {}, ["/run RegressionGuardrailAdd", "/run RunSmoke"]],
    ["GOVERNANCE", {}, ["/run ADRLite"]],
    ["CONTACT", {}, ["/run StakeholderUpdateSend"]],
  ])("to a %s unit, beside the endpoint %j", (mode, endpoint, commands) => {
    const [move] = movesOf({ endpoint }, { units: [listedUnit(1, { mode, project_id: "a" })] });
    expect(move?.operators.map(({ command }) => command)).toEqual(commands);
  });

  test.each<[string, Omit<Sketch, "id">, Mode | null, (string | null)[]]>([
    ["passes", {}, "PIPELINE", ["/run RunSmoke a-check", "/run Export a region=VALUE"]],
    ["is in catch-up", { checked_in: 40 }, "PIPELINE", ["/run RunSmoke a-check"]],
    [
      "fails",
      { status: "FAIL" },
      null,
      [
        "/run DebugPacketCreate a-check",
        "/run MinimalReproExtraction a-check",
        "/run RunSmoke a-check",
      ],
    ],
    [
      "fails by a known commit",
      { status: "FAIL", known: { broken_by: { commit: "c", pull: 1 } } },
      null,
      ["/run DebugPacketCreate a-check", "/run RunSmoke a-check"],
    ],
    [
      "is down",
      { status: "FAIL", endpoint: http },
      null,
      ["/run DebugPacketCreate a-check", "/run RunLiveBounded a-check"],
    ],
    ["needs a person", { age: 8, endpoint: manual }, null, ["/evidence a-check"]],
    [
      "lacks a runbook",
      { endpoint: manual, known: { missing_runbooks: ["RUN.md"] } },
      null,
      ["/run MachineRunbookSpec a-check"],
    ],
    [
      "lacks a runbook and evidence",
      { status: null, endpoint: manual, known: { missing_runbooks: ["RUN.md"] } },
      null,
      ["/evidence a-check"],
    ],
  ])("to a project that %s", (_, sketch, mode, commands) => {
    const next = nextMoves(movesOf(sketch), { mode, minutes: null });
    expect(next.map(({ command }) => command)).toEqual(commands);
  });

  test("a team's has its own time, and says what it leaves", () => {
    const within = (minutes: number) => nextMoves(movesOf({}), { mode: "PIPELINE", minutes });
    expect(within(39)).toHaveLength(1);
    expect(within(40)[1]).toMatchObject({ op_id: "Export", evidence: "a pass of make verify" });
  });

  test("in a checkout, what it can run comes first", () => {
    const next = nextMoves(movesOf({ status: "FAIL" }, { place: null }), {
      mode: null,
      minutes: null,
    });
    expect(next.map(({ command }) => command)).toEqual([
      "proofgate run a-check",
      "/run DebugPacketCreate a-check",
      "/run MinimalReproExtraction a-check",
    ]);
  });
});

test.each([
  [null, "WARN"],
  [[], "PASS"],
  [["OTHER.md"], "WARN"],
])("after a run that missed a runbook, a tip that misses %j is %s", (missing_runbooks, status) => {
  const facts = factsOf([{ id: "a", known: { missing_runbooks } }]);
  facts.endpoints
    .get("a-check")
    ?.proof?.result.reasons.push({ code: "runbook_missing", message: "RUN.md" });
  const [project] = computeFrontier(facts).projects;
  expect(project?.derived_status).toBe(status);
  expect(project?.notes).toHaveLength(status === "PASS" ? 0 : 1);
});

test("a scheduled operator's failure is told, and changes no status", () => {
  const failed = { result: "FAIL" as const, ended_at: NOW, next_pointer: "Free the disk." };
  const acceptance_results = [
    checkResult("Size", "PASS", ""),
    checkResult("Rows", "FAIL", "It has none."),
  ];
  const scheduled_runs = [
    opRun({ ...failed, acceptance_results }),
    opRun({ op_id: "Fine", result: "PASS", ended_at: NOW }),
  ];
  const frontier = frontierOf([{ id: "a" }], { scheduled_runs });
  expect(frontier).toMatchObject({
    status: "PASS",
    notices: [expect.stringContaining("Export failed")],
  });
  const body = frontierIssue(frontier, { url: null, problem: null });
  expect(body).toContain("> - `Export`: Rows: It has none. Next: Free the disk.");
  expect(body).not.toMatch(/Fine|Nothing needs you/);
});

test.each<[string, Sketch[], string[][], number[][]]>([
  [
    "their projects' paths",
    [
      { id: "a", project: { repo_paths: ["a/**"] } },
      { id: "b", project: { repo_paths: ["b/**"] } },
    ],
    [[], []],
    [[1, 2]],
  ],
  ["everything, with no paths", [{ id: "a" }, { id: "b" }], [[], []], [[1], [2]]],
  ["their own scopes first", [{ id: "a" }, { id: "b" }], [["x/**"], ["y/**"]], [[1, 2]]],
])("units may touch %s", (_, sketches, scopes, waves) => {
  const units = scopes.map((scope, at) =>
    listedUnit(at + 1, { scope, project_id: sketches[at]?.id }),
  );
  expect(frontierOf(sketches, { units }).waves).toEqual(waves);
});

test.each([
  [6, []],
  [8, ["Its check-in was due on 2026-03-29."]],
  [10, ["Its check-in was due on 2026-03-27.", "Ask for help.", "Read the log first."]],
])("the notes, %d days after a check-in", (checked_in, notes) => {
  const cadence = {
    grace_days: 2,
    overdue_behavior: "Ask for help.",
    reentry_protocol: "Read the log first.",
  };
  expect(frontierOf([{ id: "a", checked_in, project: { cadence } }]).projects[0]?.notes).toEqual(
    notes,
  );
});

test("the tally goes worst first, and leaves out what there is none of", () => {
  const sketches: Sketch[] = [
    { id: "a" },
    { id: "b", status: "FAIL" },
    { id: "c", status: "FAIL" },
  ];
  expect(tally(frontierOf(sketches).projects)).toBe("2 projects fail, 1 passes");
});
