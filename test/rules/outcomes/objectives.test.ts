import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { dump } from "js-yaml";
import { afterAll, describe, expect, test } from "vitest";
import { readObjectives } from "../../../src/markdown/outcomes/field.js";
import { weeklyOutcomes } from "../../../src/markdown/outcomes/weekly.js";
import { readUnit } from "../../../src/markdown/unit/read.js";
import { artifactSchema } from "../../../src/model/config/artifact.js";
import { activeEndpoints, definitionDigest } from "../../../src/model/config/lookup.js";
import { objectiveSchema } from "../../../src/model/config/objective.js";
import { parseConfig } from "../../../src/model/config/parse.js";
import { stepsOf, valueAt } from "../../../src/model/outcomes/json-path.js";
import { decideOutcome } from "../../../src/rules/outcomes/decide.js";
import { takeSnapshot } from "../../../src/runner/artifacts/snapshot.js";
import { readNumbers } from "../../../src/runner/content/numbers.js";
import { outcomesCard } from "../../../src/web/dashboard/parts/outcomes.js";
import type { Tree } from "../../support/contract-descriptions.js";
import { issueFacts } from "../../support/issue.js";

const written = {
  id: "Latency",
  direction: "decrease",
  endpoint_id: "bench",
  artifact: "out/n.json",
  json_path: "p95",
};

const reading = (value: number | null) => ({
  value,
  problem: null,
  run_id: "r",
  run_url: null,
  commit: "c",
});

function parseWith(objectives: unknown[]) {
  const endpoints = [
    { endpoint_id: "bench", check_method: "make bench", artifacts_expected: ["out/"] },
    { endpoint_id: "up", check_method: { http: "https://example.com" } },
  ];
  const project = { project_id: "app", vac_chains: [{ vac_id: "main", endpoints }], objectives };
  return parseConfig(dump({ version: 1, projects: [project] }), { file: "proofgate.yml" });
}

test.each([
  ["decrease", 0, 120, 90, "improved", 1],
  ["increase", 0, 120, 90, "regressed", -1],
  ["increase", 0, -5, -2, "improved", 1],
  ["decrease", 0, 0.3, 0.1 + 0.2, "unchanged", 0],
  ["decrease", 0, 0, 0, "unchanged", 0],
  ["decrease", 0, 3, 0, "improved", 1],
  ["decrease", 5, 100, 105, "unchanged", 0],
  ["decrease", 5, 100, 106, "regressed", -1],
  ["decrease", 0, 3, null, "inconclusive", -0.35],
  ["increase", 0, null, 3, "inconclusive", -0.35],
])(
  "to %s within %d%%, %s then %s is %s",
  (direction, tolerance_percent, before, after, verdict, score) => {
    const objective = objectiveSchema.parse({ ...written, direction, tolerance_percent });
    const decision = decideOutcome({ objective, before: reading(before), after: reading(after) });
    expect(decision).toMatchObject({ verdict, actions: [{ score }] });
  },
);

describe("objectives in the configuration", () => {
  test.each([
    [{ endpoint_id: "bnech" }, "is no endpoint of this project"],
    [{ endpoint_id: "up" }, "runs no command"],
    [{ artifact: "n.json" }, "add it to that endpoint's `artifacts_expected`"],
    [{ artifact: "out/*.json" }, "is a glob"],
    [{ json_path: "$..p95" }, "does not name one value"],
  ])("%j is refused", (change, message) => {
    const { errors } = parseWith([{ ...written, ...change }]);
    expect(errors).toMatchObject([{ message: expect.stringContaining(message) }]);
  });

  test("change the definition of their own endpoint, and of no other", () => {
    const [plain, followed] = [[], [written]].map((objectives) => {
      const { config } = parseWith(objectives);
      return config ? activeEndpoints(config) : [];
    });
    expect(plain?.flatMap(Object.keys)).not.toContain("numbers");
    const [before = [], after = []] = [plain, followed].map((each) => each?.map(definitionDigest));
    expect(after.map((digest, index) => digest === before[index])).toEqual([false, true]);
  });

  test.each([
    ["- [ ] `latency`", ["Latency"], []],
    [
      "LATENCY, speed",
      ["Latency"],
      [{ question: expect.stringContaining('"speed" is no objective') }],
    ],
  ])("a unit that names %s", (typed, ids, gaps) => {
    expect(readObjectives(typed, parseWith([written]).config?.projects[0])).toMatchObject({
      ids,
      gaps,
    });
  });
});

test("a team with no objectives has no such field, section or card", () => {
  const objective = "Ship the report.\n\nObjectives: be quick";
  const issue: Tree = issueFacts({
    body: `### Objective\n\n${objective}\n\n### Next pointer\n\nDraft the outline.`,
  });
  const unit = readUnit(issue, parseWith([]).config, { next_pointer: null });
  expect(unit).toMatchObject({ objective, gaps: [] });
  expect(unit).not.toHaveProperty("objectives");
  expect([weeklyOutcomes([]), outcomesCard("acme/app", [])]).toEqual(["", false]);
});

describe("a number in an artifact", () => {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "numbers-")));
  const specs = [artifactSchema.parse("*.json")];
  const read = (json_path: string, before = new Map()) =>
    readNumbers([{ artifact: "n.json", json_path }], { root, specs, before })[0];
  afterAll(() => rmSync(root, { recursive: true }));

  test.each([
    ['{"a":{"b":0}}', "$.a.b", 0],
    ['{"a.b":[1,2.5]}', '$["a.b"][-1]', 2.5],
    ['[{"n":"7.5"}]', "0.n", 7.5],
    ["42", "$", 42],
    [Buffer.from('\ufeff{"n":\r\n3}', "utf16le"), "n", 3],
    ['{"n":null}', "n", null],
    ['{"n":""}', "n", null],
    ['{"n":false}', "n", null],
    ['{"n":1e999}', "n", null],
    ['{"n":[1]}', "n.length", null],
    ["not JSON", "n", null],
  ])("%s at %s is %s", (content, path, value) => {
    writeFileSync(join(root, "n.json"), content);
    expect(read(path)).toMatchObject({
      value,
      problem: value === null ? expect.any(String) : null,
    });
  });

  test("is missing when the check did not write the file", () => {
    writeFileSync(join(root, "n.json"), '{"n":1}');
    expect(read("n", takeSnapshot(root, specs))?.problem).toContain("did not write it");
  });

  test("is found under any key, and no path throws", () => {
    const property = fc.property(fc.string(), (key) => {
      expect(() => stepsOf(key)).not.toThrow();
      fc.pre(!key.includes('"'));
      expect(valueAt({ [key]: [1] }, `$["${key}"][0]`)).toBe(1);
    });
    fc.assert(property, { seed: 1 });
  });
});
