import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readRunArguments } from "../../../src/markdown/operators/arguments.js";
import { activeEndpoints } from "../../../src/model/config/lookup.js";
import { parseConfig } from "../../../src/model/config/parse.js";
import { configSchema } from "../../../src/model/config/schema.js";
import type { TrialVerdict } from "../../../src/model/procedure.js";
import { bracket, nextTrial } from "../../../src/rules/operators/bisect.js";
import { classifyFailure } from "../../../src/rules/operators/failure-class.js";
import { flakyEndpoints } from "../../../src/rules/operators/flaky.js";
import { decideRequest } from "../../../src/rules/operators/request.js";
import { dueKey, nextDue } from "../../../src/rules/operators/schedule.js";

const HEAD = `projects:
  - project_id: app
    vac_chains: [{ vac_id: main, endpoints: [{ endpoint_id: build, check_method: make }] }]
operators:
  - op_id: Export
    mode_ids: pipeline
`;
const parse = (rest: string) =>
  parseConfig(HEAD + rest.replace(/^/gm, "    "), { file: "proofgate.yml" });
const CHECK = "acceptance_checks: make";

describe("an operator in the configuration", () => {
  test.each([
    ["steps: make", { steps: [{ name: null, run: "make" }] }],
    ["steps: [{ name: Build, command: make }]", { steps: [{ name: "Build", run: "make" }] }],
    ["inputs: { rows: integer, note: }", { inputs: [{ type: "integer" }, { name: "note" }] }],
    ["inputs: [note, { name: n, default: 1 }]", { inputs: [{ name: "note" }, { default: 1 }] }],
    ["failure_paths: { timeout: Wait }", { failure_paths: [{ when: "timeout", next: "Wait" }] }],
    ["next_pointer_rule: Ship", { next_pointer_rule: { pass: "Ship", fail: "Ship" } }],
  ])("reads %s, and reads its own output the same", (written, expected) => {
    const { config, errors } = parse(`${CHECK}\n${written}`);
    expect(errors).toEqual([]);
    expect(config?.operators[0]).toMatchObject(expected);
    expect(configSchema.parse(config)).toEqual(config);
  });

  test.each([
    ["steps: make", 5, "`acceptance_checks` is missing"],
    ["acceptance_checks: []", 7, "at least one acceptance check"],
    ["acceptance_checks: [{ endpoint: biuld }]", 7, "did you mean `build`?"],
    [`${CHECK}\nsteps: [{ run: make, nane: Build }]`, 8, "did you mean `name`?"],
    [`${CHECK}\nschedule: nightly`, 8, "is not a cron schedule"],
    [`${CHECK}\ninputs:\n  n: { type: integer, default: many }`, 9, "must be a whole number"],
    [`${CHECK}\ninputs:\n  n: { requird: true }`, 9, "did you mean `required`?"],
    [`${CHECK}\ninputs: [a-b, a_b]`, 8, "`INPUT_A_B`"],
    [`${CHECK}\nschedule: 0 1 * * *\ninputs: { n: { required: true } }`, 9, "add a `default`"],
  ])("names the line of the mistake in %j", (written, line, words) => {
    expect(parse(written).errors).toMatchObject([
      { line, message: expect.stringContaining(words) },
    ]);
  });
});

describe("/run", () => {
  const inputs = "inputs: { note: string, dry-run: boolean, rows: { type: integer, default: 2 } }";
  const config = configSchema.parse(parse(`${CHECK}\n${inputs}`).config);
  const decide = (command: string, source?: "label" | "title") => {
    const [argument = "", ...body] = command.split("\n");
    return decideRequest(readRunArguments({ argument, body: body.join("\n") }), {
      config,
      endpoints: activeEndpoints(config),
      modes: source ? [{ name: "CONTACT", source }] : [],
    });
  };

  test.each([
    ["", { operator: { op_id: "RunSmoke" }, implied: true }],
    ["BUILD", { endpoint_id: "build" }],
    ["`runsmoke` build", { endpoint_id: "build", implied: false }],
    ['export note="a b=c" DRY_RUN=yes', { inputs: { note: "a b=c", "dry-run": true, rows: 2 } }],
    ["Export note=$(a b); `c` rows=3", { inputs: { note: "$(a b); `c`", rows: 3 } }],
    ['Export note="say \\"hi\\" now"', { inputs: { note: 'say "hi" now' } }],
    ["Export\n- note: a: b\nThanks: all", { inputs: { note: "a: b" } }],
  ])("reads %j", (command, expected) => {
    expect(decide(command)).toMatchObject(expected);
  });

  test.each([
    ["Exprot", "Did you mean `Export`?"],
    ["RunSmoke nothing", "Those that can are `build`."],
    ["Export build", "Give inputs as `note=VALUE`"],
    ["Export rows=1.5", "must be a whole number"],
    ["Export rows=1\nrows: 2", "given twice"],
    ["Export\nrow: 1", "`row` is no input"],
    [`Export note=gh${"p"}_${"a1B2".repeat(9)}`, "looks like a credential"],
  ])("refuses %j", (command, words) => {
    expect(decide(command)).toEqual({ refusal: expect.stringContaining(words) });
  });

  test("only a labelled mode refuses", () => {
    expect(decide("Export", "label")).toHaveProperty("refusal");
    expect(decide("Export", "title")).toMatchObject({
      mode: "PIPELINE",
      advice: expect.any(String),
    });
  });
});

test.each([
  ["timeout", { ending: "timed_out" as const, log: "ECONNRESET" }],
  ["oom", { exit_code: null, signal: "SIGKILL" }],
  ["oom", { exit_code: 134, log: "JavaScript heap out of memory" }],
  ["dependency_missing", { exit_code: 127 }],
  ["dependency_missing", { log: "ModuleNotFoundError: No module named 'yaml'" }],
  ["infra", { log: "curl: (6) Could not resolve host: example.invalid" }],
  ["scope_policy", { log: "Resource not accessible by integration" }],
  ["validation_failure", { log: "AssertionError: 1 is not 2" }],
  ["validation_failure", { exit_code: 0, log: "recovered from ECONNRESET" }],
  ["flaky_test", { log: "AssertionError: 1 is not 2", flaky: true }],
  ["unknown", {}],
])("a failure is %s for %j", (expected, facts) => {
  const plain = { ending: "finished" as const, exit_code: 1, signal: null, http: null };
  expect(classifyFailure({ ...plain, reasons: [], log: "", flaky: false, ...facts })).toBe(
    expected,
  );
});

// Newest first. A letter is a tree, and a capital is a failure on it.
test.each([
  ["AaBCdefghi", true],
  ["AaBcdefghi", false],
  ["ABCdefghij", false],
  ["AaBcdefghiJK", false],
])("the history %s is flaky: %s", (history, expected) => {
  const trials = [...history].map((letter) => ({
    endpoint_id: "build",
    key: letter.toLowerCase(),
    status: letter < "a" ? ("FAIL" as const) : ("PASS" as const),
  }));
  expect(flakyEndpoints(trials).length === 1).toBe(expected);
});

test("a bisect finds the first failing commit in few trials, whatever the hint", () => {
  const line = fc.tuple(fc.nat(500), fc.nat(500), fc.option(fc.nat(1200)));
  const property = fc.property(line, ([culprit, older, hint]) => {
    const verdicts = new Map<number, TrialVerdict>([[0, "bad"]]);
    const search = { length: culprit + older + 2, verdicts, hint };
    for (let index = nextTrial(search); index !== null; index = nextTrial(search)) {
      verdicts.set(index, index <= culprit ? "bad" : "good");
    }
    expect(bracket(search)).toEqual({ bad: culprit, good: culprit + 1 });
    expect(verdicts.size).toBeLessThanOrEqual(22);
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  ["2026-03-27T12:00:00Z", ["2026-03-28", "2026-03-29", "2026-03-30"]],
  ["2026-10-23T12:00:00Z", ["2026-10-24", "2026-10-25", "2026-10-26"]],
])("02:30 in Paris falls due once a day across the clock change after %s", (start, days) => {
  const keys = new Set<string>();
  // As if the schedule were worked out afresh at every half hour.
  for (let step = 0; step < 120; step += 1) {
    const now = new Date(Date.parse(start) + step * 1_800_000 + 1000).toISOString();
    const due = nextDue("30 2 * * *", "Europe/Paris", now) ?? "";
    expect(due > now).toBe(true);
    keys.add(dueKey("Nightly", due, "Europe/Paris"));
  }
  expect([...keys].map((key) => /\d{4}-\d\d-\d\d/.exec(key)?.[0])).toEqual(days);
});
