import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { artifactSchema } from "../../src/model/config/artifact.js";
import { artifactReasons } from "../../src/rules/status/artifacts.js";
import { observeArtifact } from "../../src/runner/artifacts/observe.js";
import { jsonRows } from "../../src/runner/content/json-rows.js";
import { Locator } from "../../src/runner/content/locate.js";
import { type Files, folderWith, writeFiles } from "./support.js";

const SOURCES = [
  "test/sum.test.ts",
  "tests/test_sum.py",
  "src/test/java/com/example/SumTest.java",
  "lib/sum/sum_test.go",
  "old/sum_test.go",
  "src/my app.ts",
];

async function judge(files: Files, gates: object) {
  const root = folderWith(files);
  const spec = artifactSchema.parse({ path: Object.keys(files)[0], ...gates });
  const locator = new Locator("/repo", SOURCES);
  const context = { root, locator, nameCharacters: 1_000, clean: (text: string) => text };
  const artifact = await observeArtifact(spec, new Map(), context);
  const reasons = artifactReasons(spec, artifact);
  return { ...artifact.content, reasons, said: reasons.map(({ message }) => message).join("\n") };
}

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");
const utf32 = (text: string) =>
  Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
const SAVED: [string, (text: string) => string | Buffer][] = [
  ["plain", (text) => text],
  ["BOM and CRLF", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
  ["CR", (text) => text.replaceAll("\n", "\r")],
  ["UTF-16", utf16],
  ["UTF-16BE", (text) => utf16(text).swap16()],
  ["UTF-16 with no mark", (text) => Buffer.from(text, "utf16le")],
  ["UTF-32", (text) => utf32(`\ufeff${text}`)],
  ["UTF-32BE", (text) => utf32(`\ufeff${text}`).swap32()],
  ["UTF-32 with no mark", utf32],
  ["two marks", (text) => `\ufeff\ufeff${text}`],
  ["UTF-16 with two marks", (text) => utf16(`\ufeff${text}`)],
  ["a mark that was read as Latin-1", (text) => `\ufeffï»¿${text}`],
  ["Latin-1", (text) => Buffer.from(text, "latin1")],
];

describe.each(SAVED)("files saved as %s", (_, save) => {
  const table = { min_rows: 2, columns: ["id", "größe"], unique: ["id"] };

  it.each([
    ["t.csv", "id,größe\n1,a\n2,b\n", table],
    ["t.jsonl", '{"id":1,"größe":1}\n\n{"id":2,"größe":null}\n', table],
    [
      "t.json",
      '[\n{"id":1,"größe":1},\n{"id":2,"größe":2}]\n',
      { ...table, json_schema: { type: "array" } },
    ],
    ["a.txt", "one\ngröße\n", { contains: ["one\ngröße"] }],
    [
      "r.xml",
      '<?xml version="1.0"?>\n<testsuite><testcase name="größe"/></testsuite>',
      { format: "junit" },
    ],
    ["r.sarif", '{"runs":[{"results":[]}]}\n', { format: "sarif" }],
    ["lcov.info", "SF:a\nDA:1,1\nDA:2,0\nend_of_record\n", { format: "lcov", min_coverage: 50 }],
  ])("%s passes", async (name, text, gates) => {
    expect((await judge({ [name]: save(text) }, gates)).said).toBe("");
  });
});

describe("tables", () => {
  it.each([
    ["semicolons and decimal commas", "id;price\n1;2,50\n2;3,75\n"],
    ["tabs", "id\tprice\n1\t2\n2\t3"],
    ["empty rows", "\nid,price\n1,2\n,\n\n2,3\n , \n"],
    ["a title", "Prices for March\n\nid,price\n1,2\n2,3\n"],
    ["a padded title", "Prices;;\n;;\nid;price;note\n1;2;\n2;3;\n"],
    ["Excel's separator line", "sep=;\nid;price\n1;2\n2;3\n"],
    ["other case and spaces", " ID , Price\n1,2\n2,3\n"],
    ["quoted line breaks", '"id","price"\n1,"a\nb, ""c"""\n2,5" nail\n'],
    ["carriage returns alone", "id,price\r1,2\r2,3\r"],
    ["a code fence", "```csv\nid,price\n1,2\n2,3\n```\n"],
    ["Python's doubled carriage returns", "id,price\r\r\n1,2\r\r\n2,3\r\r\n\x1a"],
    ["an index column with no name", ",id,price\n0,1,2\n1,2,3\n"],
  ])("has two rows with %s", async (_, text) => {
    const named = await judge({ "t.csv": text }, { columns: ["id", "price"], unique: ["id"] });
    const unnamed = await judge({ "t.csv": text }, { min_rows: 1 });

    expect([named.said, named.table?.rows, unnamed.table?.rows]).toEqual(["", 2, 2]);
  });

  it.each([
    ["a title", 'Our users\n""\nid\n1\n2\n'],
    ["comments", "# Exported: today\n# By: a script\nid\n1\n2\n"],
    ["Excel's separator line", "sep=,\nid\n1\n2\n"],
    ["NumPy's header", "# id\n1\n2\n"],
    ["an empty row under its header", "user id\n\n1\n2\n"],
    ["an empty row among names", "name\nAnn Lee\n\nBob\n"],
  ])("has two rows in one column with %s", async (_, text) => {
    expect((await judge({ "t.csv": text }, { min_rows: 1 })).table?.rows).toBe(2);
  });

  it.each([
    ["capitals", "GRÖSSE €\n1\n"],
    ["a no-break space and a separate accent", "Gro\u0308ße\u00a0€\n1\n"],
    ["Windows-1252", Buffer.from("Größe \x80\n1\n", "latin1")],
  ])("finds a column that is written with %s", async (_, text) => {
    expect((await judge({ "t.csv": text }, { columns: ["Größe €"] })).said).toBe("");
  });

  it("tells values apart in Windows-1252 that begins after the first read", async () => {
    const text = Buffer.from(`id\n${"x".repeat(70_000)}\nMüller\nMöller\n`, "latin1");

    expect((await judge({ "t.csv": text }, { unique: ["id"] })).said).toBe("");
  });

  it("reads any JSON array as JSON.parse does, across chunks", () => {
    const root = folderWith();
    fc.assert(
      fc.property(fc.array(fc.jsonValue()), fc.nat(60), (items, shift) => {
        const text = JSON.stringify(["x".repeat(65_470 + shift), ...items], null, shift % 3);
        writeFiles(root, { "t.json": text });

        expect([...jsonRows(join(root, "t.json"))]).toEqual(JSON.parse(text));
      }),
      { seed: 1, numRuns: 60 },
    );
  });
});

const sarif = (run: object) => JSON.stringify({ version: "2.1.0", runs: [run] });
const cobertura = `<coverage line-rate="1"><class><methods><method><lines><line hits="1"/></lines></method></methods>
  <lines><line hits="1"/><line hits="0"/><line hits="0"/></lines></class></coverage>`;
const clover = `<coverage generated="1"><project><file><line num="2" count="1"/></file></project></coverage>`;

it("passes over the Clover report that Jest leaves beside Cobertura's", async () => {
  const files = { "out/clover.xml": clover, "out/cobertura-coverage.xml": cobertura };

  const { coverage } = await judge(files, { path: "out/", format: "cobertura" });

  expect(coverage).toEqual({ lines: 3, covered: 1 });
});

describe("a failed gate says why", () => {
  const needsId = { json_schema: { type: "object", required: ["id"] } };

  it.each<[Files, object, string]>([
    [{ a: "abc" }, { min_bytes: 4 }, "a has 3 bytes, but needs at least 4."],
    [{ "d/a": "x" }, { path: "d", min_files: 2 }, "d has 1 file, but needs at least 2."],
    [
      { "d/a": "he", "d/b": "llo" },
      { path: "d", contains: "hello" },
      'd does not contain "hello".',
    ],
    [{ "t.csv": "id,b\n" }, { min_rows: 1 }, "t.csv has 0 rows, but needs at least 1."],
    [{ "t.csv": "Title\nid,b\n,\n" }, { min_rows: 1 }, "t.csv has 0 rows"],
    [{ "t.csv": "id,b\n1,2\n" }, { columns: ["id", "c"] }, "t.csv lacks the column c."],
    [{ "t.csv": "a,b\n1,2\n" }, { unique: ["id"] }, "t.csv lacks the column id."],
    [
      { "a.csv": "id\n1\n", "b.csv": "id\n1\n" },
      { path: "*.csv", unique: "id" },
      "such as id = 1.",
    ],
    [{ "t.csv": 'a,b\n1,"2\n3,4\n' }, { min_rows: 1 }, "a quotation mark is never closed"],
    [{ "t.xlsx": "PK\x03\x04\x14\0\0\0\n\n" }, { min_rows: 1 }, "is not a text table"],
    [{ "t.jsonl": '{"id":1}\n{"id":\n' }, { min_rows: 1 }, "t.jsonl is not valid JSON on line 2."],
    [{ "t.jsonl": '{"id":1}\n{}\n' }, { columns: "id" }, "t.jsonl lacks the column id."],
    [{ "t.json": "[ ]" }, { min_rows: 1 }, "t.json has 0 rows"],
    [{ "t.json": "[1,2" }, { min_rows: 1 }, "it stops before its array ends"],
    [{ "t.json": "[1,]" }, { min_rows: 1 }, "in item 2: it has a comma with nothing after it."],
    [{ "t.jsonl": '{"a":"// NaN"}\r\n{"a":NaN}' }, { min_rows: 1 }, "on line 2: it has NaN"],
    [{ "t.jsonl": `${" ".repeat(65_535)}\r\nno` }, { min_rows: 1 }, "on line 2."],
    [{ "t.jsonl": "[\n{}\n]" }, { min_rows: 1 }, "is a JSON array, not JSON Lines"],
    [{ "t.jsonl": "{'a': 1}" }, { min_rows: 1 }, "it has single quotes"],
    [{ "t.jsonl": '{"ID":1}' }, { columns: "id" }, "it has ID, and in JSON letter case counts."],
    [{ "a.json": '{\n// Ours\n"id":1}' }, needsId, "it has a comment"],
    [{ "a.json": "```json\n{}\n```" }, needsId, "it has a Markdown code fence"],
    [{ "r.sarif": "\n> a@1 lint\n\n{}" }, { format: "sarif" }, "it starts with other output"],
    [
      { "r.xml": "\n> a@1 test\n\n<testsuite/>" },
      { format: "junit" },
      "it starts with other output",
    ],
    [
      { "c.out": "mode: set\nm/a.go:3.9,5.2 1 1\n" },
      { format: "lcov" },
      "c.out is not an LCOV report",
    ],
    [{ "c.xml": clover }, { format: "cobertura" }, "c.xml is not a Cobertura report"],
    [{ "t.json": "[1] 2" }, { min_rows: 1 }, "it goes on after its array has ended"],
    [
      { "a.json": "{}" },
      needsId,
      "a.json does not fit its JSON Schema: the value must have required property 'id'.",
    ],
    [{ "a.jsonl": '{"id":1}\n{}' }, needsId, "in row 2, the value must have"],
    [
      {
        "a.json": "1",
        "s.json": '{"$schema":"http://json-schema.org/draft-07/schema#","type":"string"}',
      },
      { json_schema: "s.json" },
      "must be string",
    ],
    [{ "a.json": "1" }, { json_schema: { $async: true, type: "string" } }, "must be string"],
    [
      { "a.json": "{}" },
      { json_schema: "s.json" },
      "s.json is named as a JSON Schema, but is not in",
    ],
    [{ "a.json": "{}" }, { json_schema: { type: "thing" } }, "is not a usable JSON Schema"],
    [{ "r.xml": '<testsuite tests="5"/>' }, { format: "junit" }, "r.xml reports that no test ran."],
    [
      { "r.xml": "<testsuite><testcase><skipped/></testcase></testsuite>" },
      { format: "junit" },
      "no test ran (1 skipped).",
    ],
    [
      { "r.xml": '<testsuites><testcase name="/repo/a.test.js" classname="test"/></testsuites>' },
      { format: "junit" },
      "no test ran",
    ],
    [
      { "r.xml": "<testsuite><testcase/></testsuite>" },
      { format: "junit", min_tests: 2 },
      "1 test ran, but 2 must.",
    ],
    [
      { "r.xml": '<testsuite name="s"><error/><testcase/></testsuite>' },
      { format: "junit" },
      '1 of 2 tests failed: "s".',
    ],
    [
      { "r.xml": "<testsuite><testcase/>" },
      { format: "junit" },
      "is not well-formed XML (line 1: unclosed tag",
    ],
    [{ "r.xml": "<html><testcase/></html>" }, { format: "junit" }, "r.xml is not a JUnit report."],
    [{ "r.xml": "" }, { format: "junit" }, "is not well-formed XML"],
    [
      { "r.sarif": sarif({ results: [{ level: "error" }] }) },
      { format: "sarif" },
      "reports 1 error, and the limit is 0.",
    ],
    [{ "r.sarif": sarif({}) }, { format: "sarif" }, "(runs.0.results is missing or wrong)"],
    [{ "r.sarif": '{"runs":[]}' }, { format: "sarif" }, "is not a SARIF report"],
    [
      { "r.sarif": sarif({ results: [], invocations: [{ executionSuccessful: false }] }) },
      { format: "sarif" },
      "its tool did not finish",
    ],
    [
      { "c.info": "DA:1,1\nDA:2,0\nLF:2\nLH:2\n" },
      { format: "lcov", min_coverage: 80 },
      "shows 50% of lines covered, but needs at least 80%.",
    ],
    [{ "c.info": "TN:\n" }, { format: "lcov" }, "measures the coverage of no line at all"],
    [{ "c.xml": cobertura }, { format: "cobertura", min_coverage: 34 }, "shows 33.33%"],
    [
      { "c.xml": '<coverage line-rate="0.7999"/>' },
      { format: "cobertura", min_coverage: 80 },
      "shows 79.99%",
    ],
    [{ "c.xml": "<coverage/>" }, { format: "cobertura" }, "gives no usable count"],
  ])("%j with %j", async (files, gates, message) => {
    const { reasons, said } = await judge(files, gates);

    expect(said).toContain(message);
    expect(reasons[0]?.code).toBe("content_invalid");
  });

  it("finds a text that spans two reads", async () => {
    const files = { "a.txt": `${"x".repeat(65_533)}needle` };

    expect((await judge(files, { contains: "needle" })).said).toBe("");
  });
});

describe("JUnit as tools write it", () => {
  it.each([
    [
      "vitest",
      `<testsuites tests="3"><testsuite name="test/sum.test.ts">
        <testcase classname="test/sum.test.ts" name="sum &gt; adds"><system-out>\x1b[32m&#27;</system-out></testcase>
        <testcase classname="test/sum.test.ts" name="bad"><failure message="expected 1 to be 2">
 ❯ node_modules/chai/index.js:4:1
 ❯ test/sum.test.ts:7:15</failure></testcase>
        <testcase classname="test/sum.test.ts" name="later"><skipped/></testcase></testsuite></testsuites>`,
      { path: "test/sum.test.ts", line: 7, message: "expected 1 to be 2" },
    ],
    [
      "node --test",
      `<testsuites><testcase name="adds" classname="test"/><testsuite name="group">
        <testcase name="bad" classname="test"><failure message="1 == 2">
        at TestContext.&lt;anonymous> (file:///repo/test/sum.test.ts:2:60)</failure></testcase>
        <testcase name="later" classname="test"><skipped type="todo"/><failure/></testcase>
        </testsuite><!-- tests 3 --></testsuites>`,
      { path: "test/sum.test.ts", line: 2, message: "1 == 2" },
    ],
    [
      "pytest",
      `<testsuites><testsuite name="pytest"><testcase classname="tests.test_sum" name="test_adds"/>
        <testcase classname="tests.test_sum" name="bad"><error message="assert 1 == 2">E  assert 1 == 2

tests/test_sum.py:5: AssertionError</error></testcase>
        <testcase name="test_later"><skipped type="pytest.xfail"/></testcase></testsuite></testsuites>`,
      { path: "tests/test_sum.py", line: 5, message: "assert 1 == 2" },
    ],
    [
      "Surefire",
      `<testsuite failures="0"><properties><property name="a" value="b"/></properties>
        <testcase name="adds" classname="com.example.SumTest"><flakyFailure message="once"/></testcase>
        <testcase name="bad" classname="com.example.SumTest"><failure message="expected: &lt;1&gt;"><![CDATA[
        at org.junit.Assert.fail(Assert.java:89)
        at com.example.SumTest.bad(SumTest.java:21)]]></failure></testcase>
        <testcase name="later"><skipped/></testcase></testsuite>`,
      { path: "src/test/java/com/example/SumTest.java", line: 21, message: "expected: <1>" },
    ],
    [
      "Go",
      `<testsuites><testsuite><testcase name="TestAdds" classname="example.com/m/lib/sum"></testcase>
        <testcase name="bad" classname="example.com/m/lib/sum"><failure message="Failed"><![CDATA[  sum_test.go:9: got 1]]></failure></testcase>
        <testcase name="TestLater"><skipped message="Skipped"/></testcase></testsuite></testsuites>`,
      { path: "lib/sum/sum_test.go", line: 9, message: "sum_test.go:9: got 1" },
    ],
  ])("%s", async (_, xml, failure) => {
    const files = { "out/TEST-a.xml": xml, "out/a.txt": "Tests run: 3", "out/summary.xml": "<a/>" };

    const { tests } = await judge(files, { path: "out/", format: "junit" });

    expect(tests).toMatchObject({ passed: 1, failed: 1, skipped: 1 });
    expect(tests?.failures).toEqual([{ level: "failure", title: "bad", ...failure }]);
  });
});

describe("SARIF", () => {
  it("takes levels from rules, leaves out what does not stand, and places each finding", async () => {
    const at = (uri: string) => [
      { physicalLocation: { artifactLocation: { uri }, region: { startLine: 3 } } },
    ];
    const report = sarif({
      tool: { driver: { rules: [{ id: "strict", defaultConfiguration: { level: "error" } }] } },
      results: [
        {
          ruleId: "strict",
          message: { text: "No." },
          locations: at("file:///repo/src/my%20app.ts"),
        },
        { ruleId: "loose", locations: at("../elsewhere.ts") },
        { level: "error", suppressions: [{ kind: "inSource" }] },
        { level: "note" },
        { kind: "pass" },
      ],
    });

    const judged = await judge(
      { "r.sarif": report },
      { format: "sarif", max_errors: 1, max_warnings: 0 },
    );

    expect(judged.findings).toMatchObject({
      errors: 1,
      warnings: 1,
      listed: [
        { level: "failure", path: "src/my app.ts", line: 3, message: "No." },
        { path: null },
      ],
    });
    expect(judged.reasons.map(({ code }) => code)).toEqual(["check_warned"]);
  });
});
