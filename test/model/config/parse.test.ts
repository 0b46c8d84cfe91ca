import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { extendsTarget, parseConfig } from "../../../src/model/config/parse.js";
import { configOf, endpointOf, parse, sample } from "./samples.js";

const inEndpoint = (endpoint: string) => sample({ endpoint });
const inProject = (project: string) => sample({ project });
const many = (count: number, item: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => item(index));

describe("one mistake gives one error, on its line", () => {
  it.each([
    [inEndpoint("severty: high"), 9, "`severty` is not a key; did you mean `severity`?"],
    [inEndpoint("severty:"), 9, "did you mean `severity`?"],
    [inEndpoint("severity: hihg"), 9, "not `hihg`; did you mean `high`?"],
    [inEndpoint("check_method: true"), 9, "put it in quotes"],
    [inEndpoint("check_method: { htp: 'https://example.com' }"), 9, "did you mean `http`?"],
    [inEndpoint("check_method: { http: 'file:///a' }"), 9, "not a web address"],
    [inEndpoint("check_method: { manual: a, status: 200 }"), 9, "can't be combined"],
    [inEndpoint("check_method: echo a: b"), 9, "in quotes"],
    [inEndpoint("check_method: ' '"), 9, "is empty"],
    [inEndpoint("timebox_minutes: 0"), 9, "more than 0"],
    [inEndpoint("timebox_minutes: .inf"), 9, "must be a number"],
    [inEndpoint("freshness_policy: soon"), 9, "not a length of time"],
    [inEndpoint("freshness_policy: 0"), 9, "not a length of time"],
    [inEndpoint("artifacts_expected:\n  - a\n  - ../b"), 11, "outside the work tree"],
    [inEndpoint("artifacts_expected: [{ path: /etc/a }]"), 9, "outside the work tree"],
    [inEndpoint("artifacts_expected: [a/../../b]"), 9, "leaves the repository"],
    [inEndpoint("artifacts_expected: [{ path: a, min_coverage: 80 }]"), 9, "`format: lcov`"],
    [inEndpoint("paths: [*.md]"), 9, "starts with * in quotes"],
    [inEndpoint("paths: [a, !b]"), 9, "starts with ! in quotes"],
    [inEndpoint("paths: ['!b']"), 9, "only excludes"],
    [inEndpoint("tags: a\ntags: b"), 10, "given twice, first on line 9"],
    [inEndpoint("needs_keys: true\non_pull_request: true"), 10, "never gets secrets"],
    [inEndpoint("<<: text"), 9, "merges only mappings"],
    [inEndpoint("__proto__: { a: 1 }"), 9, "`__proto__` is not a key"],
    [inEndpoint("constructor:"), 9, "`constructor` is not a key"],
    [inProject("severity: high"), 4, "belongs to the endpoint"],
    [sample().replace("endpoint_id", "id"), 8, "did you mean `endpoint_id`?"],
    [sample().replace("build", "../build"), 8, "is not an id"],
    [sample({ top: "          - endpoint_id: BUILD" }), 10, "already used on line 8"],
    [sample({ top: "  - { project_id: wiki, state: idea }" }), 10, "already used on line 3"],
    [sample({ top: "  - project_id: other" }), 10, "needs `vac_chains`"],
    [sample({ top: "      - { vac_id: other, endpoints: [] }" }), 10, "at least one endpoint"],
    [sample({ top: "      - vac_id: other" }), 10, "`endpoints` is missing"],
    ["projects: [{ project_id: a, state: archived, revive_when: b }]", 1, "`archive_reason`"],
    ['version: "1"', 1, "without quotes"],
    ["```yaml\nversion: 1\n```", 1, "code fence"],
    ["timezone: UTC\nversion:\u00A01\ngate: {}", 3, "line 2 has a no-break space"],
    ["gate:\n\u00A0 a: 1\n  b: 2\nc", 3, "line 2 is indented with no-break spaces"],
    ["projects:\n  – project_id: a\n    title: b", 3, "line 2 starts with a long dash"],
    ["version:1\ngate: {}", 2, "line 1 has no space after its colon"],
    ["Our checks\n\nversion: 1", 3, "line 1 is no key"],
    ["\u200bversion: 1", 1, "`<zero-width space>version` is not a key"],
    [sample({ endpoint: "min_tests: 1\ncheck_method: { manual: Look }" }), 9, "is no command"],
    ["version: 2", 1, "must be `1`"],
    ["timezone: Mars/Base", 1, "not a time zone"],
    ["_extends: https://example.com/a", 1, "does not name a shared file"],
    ["secrets:\n  patterns: ['(a+)+$']", 2, "can take very long"],
    ["gate:\n  rules: [{ paths: a, approvers: [@acme/data] }]", 2, "starts with @ in quotes"],
    ["gate:\n\tlane: self", 2, "indented with a tab"],
    ["version: 1\n---\nversion: 1", 3, "second YAML document"],
    ["gate: &a { forbidden: [*a] }", 1, "no anchor before it"],
    ["", 1, "is empty"],
    ["# only a comment\n", 1, "is empty"],
    ["- a", 1, "must be a mapping"],
  ])("case %#", (source, line, words) => {
    expect(parse(source).errors).toMatchObject([
      { file: "proofgate.yml", line, message: expect.stringContaining(words) },
    ]);
  });
});

describe("parseConfig", () => {
  it("gives all errors at once, in the order of the file", () => {
    const source = sample({
      project: "state: archived",
      endpoint: "type: nope\ntype: report",
      top: "gate: { lan: self }",
    });

    expect(parse(source).errors.map(({ line, path }) => [line, path])).toEqual([
      [3, "projects[0].archive_reason"],
      [3, "projects[0].revive_when"],
      [9, "projects[0].vac_chains[0].endpoints[0].type"],
      [10, "projects[0].vac_chains[0].endpoints[0].type"],
      [11, "gate.lan"],
    ]);
  });

  it("merges anchors under a mapping's own keys, and blames the anchor's line", () => {
    const source = `x-a: &a { severity: high, type: deploy }\n${inEndpoint("type: report\n<<: [*a]")}`;

    expect(endpointOf(source)).toMatchObject({ severity: "high", type: "report" });
    expect(parse(source.replace("high", "tall")).errors).toMatchObject([{ line: 1 }]);
  });

  const utf16 = (text: string) => Buffer.from(text, "utf16le");
  it.each([
    ["a BOM", (text: string) => Buffer.from(`\uFEFF${text}`)],
    ["a BOM in a string", (text: string) => `\uFEFF${text}`],
    ["CRLF", (text: string) => text.replaceAll("\n", "\r\n")],
    ["CR", (text: string) => text.replaceAll("\n", "\r")],
    ["UTF-16 LE", (text: string) => utf16(`\uFEFF${text}`)],
    ["UTF-16 BE", (text: string) => utf16(`\uFEFF${text}`).swap16()],
    ["UTF-16 LE with no mark", utf16],
    ["UTF-16 BE with no mark", (text: string) => utf16(text).swap16()],
  ])("reads a file saved with %s like a clean one", (_, save) => {
    for (const lines of ["check_method: |\n  a\n  b\nfreshness_policy: ≤ 2d", "severty: low"]) {
      expect(parse(save(inEndpoint(lines)))).toEqual(parse(inEndpoint(lines)));
    }
  });

  it("names the encoding as the cause when it can't read the bytes", () => {
    const { errors } = parse(Buffer.from(inProject("title: Café"), "latin1"));

    expect(errors[0].message).toContain("Save it as UTF-8");
  });

  it.each([
    ["", "has no `check_method`"],
    ["check_method: make", "`artifacts_expected`"],
    ["check_method: { manual: Look }", "No endpoint runs on pull requests"],
  ])("advises on %j", (lines, words) => {
    expect(parse(inEndpoint(lines))).toMatchObject({
      valid: true,
      advice: [{ message: expect.stringContaining(words) }],
    });
  });

  it("answers any damage to a file with a verdict, and lines that exist", () => {
    const source = sample({ endpoint: "check_method: { manual: a }\npaths: &p [a]\npin: *p" });
    const noise = fc.string({ unit: fc.constantFrom(..."a1 \n\t:-[]{}&*!|>'\"#,?<~%") });
    fc.assert(
      fc.property(fc.nat(source.length), fc.nat(30), noise, (at, cut, text) => {
        const damaged = source.slice(0, at) + text + source.slice(at + cut);
        const { valid, errors } = parse(damaged);

        expect(valid).toBe(errors.length === 0);
        for (const { line, message } of errors) {
          expect(damaged.split("\n")[line - 1]).toBeDefined();
          expect(message).not.toMatch(/undefined|Invalid input/);
        }
      }),
      { seed: 1, numRuns: 1_500 },
    );
  });
});

describe("limits", () => {
  const nested = (depth: number) => `x-a: ${"[".repeat(depth - 1)}1${"]".repeat(depth - 1)}`;
  const aliases = (count: number) => `x-a: &a 1\nx-b: [${many(count, () => "*a")}]`;
  const projects = (count: number) =>
    `projects: [${many(count, (index) => `{ project_id: p${index}, state: idea }`)}]`;
  const endpoints = (count: number) =>
    sample({ top: many(count - 1, (index) => `          - endpoint_id: e${index}`).join("\n") });
  const bytes = (count: number) => "version: 1\n".padEnd(count, "#");

  it.each([
    ["1 MB", bytes, 1024 * 1024],
    ["50 levels", nested, 50],
    ["120000 keys and values", (count: number) => `x-a: [${many(count - 1, () => "a")}]`, 120_000],
    [
      "201 secret patterns",
      (count: number) => `secrets: { patterns: [${many(count, () => "a")}] }`,
      200,
    ],
    ["1000 aliases", aliases, 1_000],
    ["201 projects, and the limit is 200", projects, 200],
    ["2001 endpoints, and the limit is 2000", endpoints, 2_000],
  ])("allows the limit and refuses one more: %s", (words, build, limit) => {
    expect(parse(build(limit)).errors).toEqual([]);
    expect(parse(build(limit + 1)).errors).toMatchObject([
      { message: expect.stringContaining(words) },
    ]);
  });

  const chain = (count: number, value: (alias: string) => string) =>
    `x-0: &a0 [a]\n${many(count, (i) => `x-${i + 1}: &a${i + 1} ${value(`*a${i}`)}`).join("\n")}`;
  it.each([
    ["expand past the limit of 4 MB", chain(12, (alias) => `[${many(9, () => alias)}]`)],
    ["50 levels", chain(60, (alias) => `[${alias}]`)],
    ["50 levels", nested(100_000)],
  ])("refuses a bomb: %s", (words, source) => {
    expect(parse(source).errors).toMatchObject([{ message: expect.stringContaining(words) }]);
  });

  it("lists the first 200 errors and counts the rest", () => {
    const { errors } = parse(many(250, (index) => `key${index}: 1`).join("\n"));

    expect(errors).toHaveLength(201);
    expect(errors[200].message).toContain("50 more mistakes");
  });
});

describe("_extends", () => {
  const extending = (own: string, ...shared: string[]) =>
    parseConfig(`_extends: acme/policy\n${own}`, {
      file: "own.yml",
      inherited: shared.map((source, index) => ({ file: `shared-${index}.yml`, source })),
    });

  it.each([
    ["_extends: .github", { owner: null, repo: ".github", path: null }],
    ["_extends: acme/policy:a/b.yaml", { owner: "acme", repo: "policy", path: "a/b.yaml" }],
    ["_extends: acme/policy:../b.yml", null],
    ["_extends: acme/..", null],
    ["version: 1", null],
    ["[", null],
  ])("finds the target of %j", (source, target) => {
    expect(extendsTarget(source)).toEqual(target);
  });

  it("merges mappings, joins lists with the farthest first, and lets the nearest value win", () => {
    const { config } = extending(
      "gate: { forbidden: c, lane: self, require_unit: }",
      "_extends: base\ngate: { forbidden: b, lane: escalate, settle_seconds: 5 }",
      "gate: { forbidden: [a], settle_seconds: 9, require_unit: true }",
    );

    expect(config?.gate).toMatchObject({
      forbidden: ["a", "b", "c"],
      lane: "self",
      settle_seconds: 5,
      require_unit: true,
    });
  });

  it.each([
    ["[claude, codex]", "[codex]", ["codex"]],
    ["[claude]", "{ docs: gemini }", { docs: ["gemini"] }],
    ["{ docs: gemini }", "codex", ["codex"]],
    [
      "{ docs: gemini, default: claude }",
      "{ docs: codex }",
      { docs: ["codex"], default: ["claude"] },
    ],
  ])("lays the chain of agents %s under %s", (shared, own, chain) => {
    const { config } = extending(`agents: { chain: ${own} }`, `agents: { chain: ${shared} }`);

    expect(config?.agents?.chain).toEqual(chain);
  });

  it("blames the file that holds the mistake", () => {
    const { errors } = extending("gate:\n  forbidden: [a]", "\n\n\ngate: { forbidden: [../b] }");

    expect(errors).toMatchObject([{ file: "shared-0.yml", line: 4 }]);
  });

  it.each([[[]], [["_extends: base"]]])("refuses a chain that stops short: %j", (shared) => {
    expect(extending("", ...shared).errors).toMatchObject([
      { path: "_extends", message: expect.stringContaining("can't be read") },
    ]);
  });

  it("reads the file alone where nothing can be fetched, and says so", () => {
    const source = `_extends: acme/policy\n${sample()}`;

    expect(configOf(source).projects).toHaveLength(1);
    expect(parse(source).advice[0].message).toContain("can't be fetched from here");
  });
});

it("advises on commands and globs that were pasted, and leaves prose alone", () => {
  const top = "gate: { forbidden: [“secrets/**”] }";
  const source = sample({ endpoint: "check_method: npm\u00A0test", top }).replace(
    "vac_id: docs",
    "vac_id: docs\n        description: “Ours”",
  );

  expect(parse(source).advice.map(({ message }) => message)).toEqual([
    expect.stringContaining("`npm test` holds a no-break"),
    expect.stringContaining("`“secrets/**”` is in curly quotes"),
    expect.stringContaining("exit code 0 alone"),
  ]);
});
