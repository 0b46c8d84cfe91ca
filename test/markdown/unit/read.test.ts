import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readUnit } from "../../../src/markdown/unit/read.js";
import { configSchema } from "../../../src/model/config/schema.js";
import { unitPlanDigest, unitSchema } from "../../../src/model/unit.js";
import { issueFacts } from "../../support/issue.js";
import { hostileText } from "../../support/rendered.js";

const config = configSchema.parse({
  version: 1,
  projects: [{ project_id: "wiki", state: "idea", default_mode: "PIPELINE" }],
});
const read = (issue, pointer = null) =>
  readUnit(issueFacts(issue), config, { next_pointer: pointer });
const withFields = (fields) => read({ body: `${issueFacts().body}\n${fields}` });
const gapFields = (unit) => unit.gaps.map(({ field }) => field);

describe("readUnit", () => {
  it("asks about a blocker in another repository", () => {
    expect(gapFields(read({ blocked_elsewhere: true }))).toEqual(["Depends on"]);
  });

  it("fills in the defaults", () => {
    expect(read({ labels: ["Unit:Case"] })).toMatchObject({
      type: "case",
      horizon: "2-7-days",
      project_id: "wiki",
      owner_type: "human-owned",
      mode: { name: "PIPELINE", source: "project" },
      gaps: [],
    });
  });

  it.each([
    "##Forbidden\nsecrets/",
    "##\u00a0FORBIDDEN\r\n-\u00a0secrets/",
    "\u200b## Forbidden\nsecrets/\u200b",
    "**Forbidden**\u202f: secrets/",
    "Forbidden\u00a0: secrets/",
  ])("keeps the scope of %j", (fields) => {
    expect(withFields(fields)).toMatchObject({ scope: { forbidden: ["secrets/"] }, gaps: [] });
  });

  it.each(["“secrets/”", "‘secrets/’", "•secrets/", "secrets\\**"])(
    "asks about %s, which would match nothing",
    (glob) => {
      expect(gapFields(withFields(`Forbidden: ${glob}`))).toEqual(["Forbidden"]);
    },
  );

  it("binds an item with a space before its colon", () => {
    const { acceptance } = withFields("## Acceptance\n- [x] Works (endpoint : ci, test : adds)");

    expect(acceptance).toMatchObject([{ endpoint_id: "ci", test: "adds" }]);
  });

  it("reads no unit without a unit label", () => {
    expect(read({ labels: ["bug", "unit:test"] })).toBeNull();
  });

  it("needs a next pointer only while open, and takes it from /next", () => {
    const body = "Objective: Ship it\nNext pointer: TBD";
    expect(gapFields(read({ body }, "later"))).toEqual(["Next pointer"]);
    expect(read({ body }, "Ask")).toMatchObject({ next_pointer: "Ask", gaps: [] });
    expect(read({ body, state: "closed" }).gaps).toEqual([]);
  });

  it.each([
    ["Horizon: 2–7 days", { horizon: "2-7-days" }],
    ["Horizon: Today\nReporter: someone", { horizon: "same-day" }],
    [
      "Project: `Wiki`\nOwner type: Machine-owned",
      { project_id: "wiki", owner_type: "machine-owned" },
    ],
    ["Artifacts expected:\n- `a.csv`\n- a report", { artifacts_expected: ["a.csv", "a report"] }],
    ["Depends on: #12, acme/wiki#3", { depends_on: [3, 12] }],
  ])("reads %j", (fields, expected) => {
    expect(withFields(fields)).toMatchObject({ ...expected, gaps: [] });
  });

  it.each([
    [{ labels: ["unit:case", "unit:batch"] }, "unit:case and unit:batch"],
    [{ labels: ["unit:case", "mode:service", "mode:contact"] }, "mode:contact and mode:service"],
    [{ labels: ["unit:case", "mode:contrat"] }, "names no mode"],
    [{ body: "Project: shop" }, '"shop" is an unknown project. Which of these is it: wiki?'],
    [{ body: "Horizon: a year" }, "same-day, 2-7-days, 1-4-weeks"],
    [{ body: "Depends on: other/repo#3" }, "no issue of this repository"],
    [{ body: "Depends on: #7" }, "names this issue"],
  ])("names what is wrong with %j", (issue, words) => {
    expect(read(issue).gaps.at(-1).question).toContain(words);
  });

  it.each([
    ["Deploy the API", [], "SERVICE", "title"],
    ["Deploy the API config", [], "CONTRACT", "title"],
    ["Follow-up on leads", [], "CONTACT", "title"],
    ["Rapid robots", [], "PIPELINE", "project"],
    ["Deploy", ["MODE:Contract"], "CONTRACT", "label"],
  ])("finds the mode of %j with %j", (title, labels, name, source) => {
    expect(read({ title, labels: ["unit:case", ...labels] }).mode).toEqual({ name, source });
  });

  it("reads any body into a valid unit, whatever its line endings", () => {
    const property = fc.property(hostileText, hostileText, (a, b) => {
      const body = `Objective: ${a}\nForbidden: ${b}\nAcceptance:\n${a}`.replaceAll("\r", "");
      expect(unitSchema.parse(read({ body: body.replaceAll("\n", "\r\n") }))).toEqual(
        read({ body }),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

describe("scope", () => {
  it.each([
    "Forbidden: src/**, *.{pem,key}\n\nThanks.\nSee https://example.com/a",
    "Forbidden: `src/**` and `*.{pem,key}`",
    "Forbidden:\nsrc/**\n\n*.{pem,key}\n\nThanks for reading",
    "Forbidden:\n    src/**\n    *.{pem,key}",
    "### Forbidden\n* src/\\*\\*\n* `*.{pem,key}` <!-- keys -->\n### Notes\nsome words",
    "### Forbidden\n\n```text\nsrc/**\n*.{pem,key}\n```",
  ])("reads %j", (fields) => {
    expect(withFields(fields)).toMatchObject({
      scope: { forbidden: ["src/**", "*.{pem,key}"] },
      gaps: [],
    });
  });

  it.each(["**", "*", "**/*", "todo/", "none/**", "__init__.py"])("keeps the glob %j", (glob) => {
    expect(withFields(`### Forbidden\n${glob}`).scope.forbidden).toEqual([glob]);
  });

  it.each([
    "Forbidden: the infra folder",
    "Forbidden: TBD",
    "Forbidden: <one path or glob a line>",
    "Forbidden: `src/**` except `src/a`",
    "Forbidden: ../outside",
    "Forbidden:\n\nthe infra folder",
    "Forbidden:\ndocs/\n\nand also infra/**",
    "Forbidden:\nInfra: infra/**",
    "Forbidden:\n#### Infra\ninfra/**",
    "### Forbidden\n### Infra\ninfra/**",
    "### Forbidden\na/\n### Forbidden\nb/",
    "### Forbidden\na/\n### Forbidden\n_No response_",
    "```\nunclosed\n### Forbidden\ninfra/",
    "<!-- unclosed\nForbidden: infra/",
    `Forbidden: ${"a".repeat(1001)}`,
    `Forbidden:\n${"a/\n".repeat(501)}`,
  ])("makes a gap of the unreadable scope %#", (fields) => {
    expect(gapFields(withFields(fields))).toEqual(["Forbidden"]);
  });
});

describe("acceptance", () => {
  it.each([
    [
      "- [x] Builds (endpoint: wiki-build)",
      { ticked: true, endpoint_id: "wiki-build", test: null },
    ],
    ["- [ ] endpoint: `wiki-build`.", { ticked: false, endpoint_id: "wiki-build" }],
    ["1. [X] Parses (test: reads a list)", { ticked: true, test: "reads a list" }],
    ["- [ ] test: parse() works", { test: "parse() works" }],
    ["- [ ] Parses, test: `a, b` at last", { test: "a, b" }],
    [
      "- [ ] The latest: one\n  and more\n\nThanks",
      { text: "The latest: one and more", test: null },
    ],
  ])("reads %j", (item, expected) => {
    expect(withFields(`### Acceptance\n${item}`).acceptance).toMatchObject([expected]);
  });

  it("leaves ticks out of the plan's digest, and keeps words and scope in it", () => {
    const digest = (fields) => unitPlanDigest(withFields(`Acceptance:\n${fields}`));
    expect(digest("- [x] a")).toBe(digest("- [ ] a"));
    expect(digest("- [ ] b")).not.toBe(digest("- [ ] a"));
    expect(digest("- [ ] a\nMay change: src/")).not.toBe(digest("- [ ] a"));
  });
});
