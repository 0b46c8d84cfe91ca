import { describe, expect, test } from "vitest";
import { activeEndpoints } from "../../../src/model/config/lookup.js";
import { configSchema } from "../../../src/model/config/schema.js";
import { NO_OUTCOME } from "../../../src/model/evidence.js";
import type { Bisection } from "../../../src/model/procedure.js";
import { trialVerdict } from "../../../src/rules/operators/bisect.js";
import { operatorNamed, operatorsOf } from "../../../src/rules/operators/catalog.js";
import { concludeOpRun } from "../../../src/rules/operators/conclude.js";
import { endpointFilter } from "../../../src/rules/operators/endpoints.js";
import { bisectFindings, findingsOf } from "../../../src/rules/operators/findings.js";
import { compileOperator } from "../../../src/rules/operators/procedure.js";
import { decideRequest } from "../../../src/rules/operators/request.js";
import { scheduledIn } from "../../../src/rules/operators/schedule.js";
import { endpointResult } from "../../../src/rules/status/result.js";
import type { Tree } from "../../support/contract-descriptions.js";
import { endpointOf, observed } from "../../support/observations.js";
import { opRun } from "../../support/op-run.js";

const project = (project_id: string, checks: Tree, rest: Tree = {}) => {
  const endpoints = Object.entries(checks).map(([endpoint_id, fields]) => ({
    endpoint_id,
    check_method: "make",
    ...fields,
  }));
  return { project_id, vac_chains: [{ vac_id: project_id, endpoints }], ...rest };
};
const EXPORT = {
  op_id: "Export",
  mode_ids: "PIPELINE",
  preconditions: ["data.db", { run: "test -d data" }],
  inputs: { "dry-run": "boolean", note: "string" },
  steps: [{ name: "Write", run: "make rows" }],
  outputs: ["rows.csv"],
  acceptance_checks: ["make verify", { endpoint: "build" }, { artifact: "rows.csv" }],
  failure_paths: [{ when: "Timeout", next: "Export less." }],
  next_pointer_rule: { pass: "Send it.", fail: "Read the log." },
  schedule: "0 1 * * *",
};
const config = configSchema.parse({
  projects: [
    project(
      "app",
      {
        build: {},
        rows: { artifacts_expected: [{ path: "rows.csv", min_rows: 0 }] },
        words: { artifacts_expected: [{ path: "page.html", contains: ["Hello"] }] },
        plain: { artifacts_expected: ["out/"] },
        up: { check_method: { http: "https://example.com" } },
        unit: { type: "service_health" },
      },
      { setup: "npm ci" },
    ),
    project("crm", {
      calls: {
        check_method: { manual: "Call." },
        type: "service_health",
        artifacts_expected: [{ path: "a", min_bytes: 1 }],
      },
      ci: { check_method: { github_check: "ci" } },
      hope: { check_method: undefined },
    }),
    project("old", { legacy: {} }, { state: "paused" }),
  ],
  operators: [
    EXPORT,
    {
      op_id: "Dial",
      mode_ids: "CONTACT",
      project_id: "crm",
      acceptance_checks: { endpoint: "calls" },
    },
    {
      op_id: "Dust",
      mode_ids: "SERVICE",
      project_id: "old",
      acceptance_checks: "true",
      schedule: "0 2 * * *",
    },
  ],
});
const endpoints = activeEndpoints(config);
const operator = (id: string) => operatorNamed(operatorsOf(config), id) ?? expect.unreachable();
const resultOf = (fields: Tree) =>
  endpointResult(endpointOf({ warn_exit_codes: [3] }), observed(fields));

test.each([
  ["RunSmoke", ["build", "rows", "words", "plain", "unit"]],
  ["RunLiveBounded", ["up", "unit"]],
  ["ContentValidationGate", ["rows", "words"]],
  ["FreshnessCheck", ["build", "rows", "words", "plain", "up", "unit"]],
])("%s runs %j", (id, expected) => {
  const matching = endpoints.filter(({ endpoint }) => endpointFilter(id)?.matches(endpoint));
  expect(matching.map(({ endpoint }) => endpoint.endpoint_id)).toEqual(expected);
});

test.each([
  ["SERVICE", ["RunLiveBounded", "MachineRunbookSpec"]],
  [
    "CONTRACT",
    ["RunLiveBounded", "MinimalReproExtraction", "DebugPacketCreate", "RegressionGuardrailAdd"],
  ],
  ["TOOLSMITH", ["RepoInitUpgrade"]],
  ["PIPELINE", ["ContentValidationGate"]],
  ["GOVERNANCE", ["WeeklyReview", "ADRLite"]],
  ["CONTACT", ["StakeholderUpdateSend"]],
] as const)("the label %s lets only its own built-in operators run", (name, own) => {
  const facts = { config, endpoints, modes: [{ name, source: "label" as const }] };
  const legal = operatorsOf(null)
    .map(({ op_id }) => op_id)
    .filter((id) => !("refusal" in decideRequest({ names: [id], inputs: [], lines: [] }, facts)));
  expect(legal.sort()).toEqual(["RunSmoke", "FreshnessCheck", ...own].sort());
});

const refusal = (words: string) => ({ refusal: expect.stringContaining(words) });

test.each([
  ["APP", { operator: { op_id: "RunSmoke" }, project_id: "app", endpoint_id: null }],
  ["FreshnessCheck crm", { project_id: "crm", endpoint_id: null }],
  ["RunLiveBounded up", { project_id: null, endpoint_id: "up", mode: "SERVICE" }],
  ["Export crm", { project_id: "crm", mode: "PIPELINE" }],
  ["MachineRunbookSpec calls", { endpoint_id: "calls" }],
  ["Export crn", refusal("Did you mean `crm`?")],
  ["Dial app", refusal("`app` means nothing to `Dial`")],
  ["old", refusal("`old` is no operator or endpoint")],
  ["build please", refusal("Put any remark on the next line.")],
  ["calls", refusal("comment `/evidence calls`")],
  ["RunSmoke ci", refusal("run that job again")],
  ["hope", refusal("give it a `check_method`")],
])("/run %s", (typed, expected) => {
  const written = { names: typed.split(" "), inputs: [], lines: [] };
  expect(decideRequest(written, { config, endpoints, modes: [] })).toMatchObject(expected);
});

test("a schedule rests while its project does", () => {
  expect(scheduledIn(config)).toEqual([{ op_id: "Export", cron: "0 1 * * *" }]);
});

describe("a team's operator", () => {
  const place = { config, project_id: "app" };

  test("becomes its commands in order, after the project's setup, with inputs as variables only", () => {
    const commands = {
      "precondition-1": "test -d data",
      "step-1": "make rows",
      "check-1": "make verify",
      "check-2": "make",
      "check-3": "true",
      "outputs-1": "true",
    };
    expect(compileOperator(operator("Export"), { "dry-run": false }, place)).toMatchObject({
      endpoints: Object.entries(commands).map(([endpoint_id, check_method]) => ({
        setup: "npm ci",
        endpoint: { endpoint_id, check_method },
      })),
      procedure: { env: { INPUT_DRY_RUN: "false", INPUT_NOTE: "" }, prerequisites: ["data.db"] },
    });
  });

  test("can't be accepted by what only a person proves", () => {
    expect(compileOperator(operator("Dial"), {}, place)).toEqual(refusal("`calls`"));
  });

  const part = (endpoint_id: string, exit_code: number | null, failure_class?: "timeout") => ({
    ...NO_OUTCOME,
    endpoint_id,
    run_url: "https://example.com/runs/1",
    result: exit_code === null ? null : { ...resultOf({ exit_code }), failure_class },
  });

  test.each([
    ["passes", [part("step-1", 0), part("check-1", 0)], "PASS", null, "Send it.", true],
    [
      "passes past a failed step",
      [part("step-1", 1), part("check-1", 0)],
      "PASS",
      null,
      "Send it.",
      true,
    ],
    ["warns", [part("check-1", 0), part("check-2", 3)], "WARN", null, "Send it.", true],
    ["fails", [part("check-1", 1), part("check-2", 3)], "FAIL", "unknown", "Read the log.", true],
    [
      "follows a failure path",
      [part("step-1", 1, "timeout"), part("check-1", 1)],
      "FAIL",
      "timeout",
      "Export less.",
      true,
    ],
    ["can't pass unchecked", [part("step-1", 0)], "FAIL", "unknown", "Read the log.", true],
    [
      "is lost",
      [part("check-1", null)],
      "FAIL",
      "infra",
      "Run it again with `/run Export`.",
      false,
    ],
  ])("%s", (_, parts, result, failure_class, next_pointer, counts) => {
    const found = findingsOf(opRun(), operator("Export"), parts);
    expect(concludeOpRun(opRun(), operator("Export"), found, "now")).toMatchObject({
      result,
      failure_class,
      next_pointer,
      counts,
      ended_at: "now",
    });
  });

  test("does not count with no next pointer", () => {
    const found = findingsOf(opRun(), operator("Dust"), [part("check-1", 0)]);
    expect(concludeOpRun(opRun(), operator("Dust"), found, "now")).toMatchObject({
      result: "PASS",
      counts: false,
      acceptance_results: [{ name: "true" }],
      evidence_links: [{ source_ref: "https://example.com/runs/1", commit_hash: opRun().commit }],
    });
  });
});

describe("a bisect", () => {
  test.each([
    [0, 1, "good"],
    [3, 1, "good"],
    [1, 1, "bad"],
    [125, 1, "untestable"],
    [127, 1, "untestable"],
    [127, 127, "bad"],
  ])("takes exit code %d, while tracing %d, as %s", (exit_code, traced, verdict) => {
    expect(trialVerdict(resultOf({ exit_code }), resultOf({ exit_code: traced }))).toBe(verdict);
  });

  const [good, bad] = ["a".repeat(40), "b".repeat(40)];
  const narrowed = {
    suspects: [{ commit: bad, subject: "Oops" }],
    suspect_count: 1,
    last_good: good,
  };

  test.each<[Partial<Bisection>, string, string[], string]>([
    [
      { ending: "found", ...narrowed },
      "PASS",
      ["First failing commit", "Last passing commit"],
      "Read what `bbbbbbb` changed",
    ],
    [
      { ending: "ambiguous", ...narrowed },
      "WARN",
      ["Suspect", "Last passing commit"],
      "starting with `bbbbbbb`",
    ],
    [
      { ending: "timed_out", ...narrowed },
      "WARN",
      ["Suspect", "Last passing commit"],
      "good=aaaaaaa",
    ],
    [{ ending: "timed_out" }, "FAIL", [], "good=COMMIT"],
    [{ ending: "never_passed" }, "FAIL", [], "outside the code"],
    [{ ending: "passes" }, "FAIL", [], "`/run build`"],
    [{ ending: "no_history" }, "FAIL", [], "`proofgate init`"],
  ])("tells what to do after ending %#", (fields, status, outputs, next) => {
    const blank = {
      ending: "passes" as const,
      suspects: [],
      suspect_count: 0,
      last_good: null,
      unknown_good: null,
      trials: [],
    };
    const part = { ...NO_OUTCOME, endpoint_id: "build", run_url: null };
    expect(
      bisectFindings(
        opRun(),
        operator("MinimalReproExtraction"),
        part,
        { ...blank, ...fields },
        "",
      ),
    ).toMatchObject({
      acceptance_results: [{ status }],
      outputs: outputs.map((name) => ({ name })),
      next_pointer: expect.stringContaining(next),
    });
  });
});
