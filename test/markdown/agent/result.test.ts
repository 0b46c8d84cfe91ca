import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { RESULT_INSTRUCTIONS, readAgentResult } from "../../../src/markdown/agent/result.js";
import { type AgentResult, agentResultSchema } from "../../../src/model/agent/result.js";

function read(text: string) {
  const reading = readAgentResult(text);
  return reading.valid ? reading.result : reading.problems;
}

const sentence = fc.constantFrom(
  "Fix the `index` page",
  "Run npm test: 3 passed",
  "Summary tables are wider now.",
  "None of the links broke",
  "Handle **bold** and é",
);
const items = fc.array(sentence, { maxLength: 3 });
const results: fc.Arbitrary<AgentResult> = fc
  .record({
    outcome: fc.constantFrom(
      { status: "complete", blocker_code: "none" } as const,
      { status: "partial", blocker_code: "none" } as const,
      { status: "blocked", blocker_code: "missing_credentials" } as const,
    ),
    summary: sentence,
    done: items,
    blockers: items,
    next_step: fc.option(sentence),
    files_changed: fc.subarray(["src/a_b.ts", "__init__.py"]),
    tests_run: items,
    decisions: items,
    risks: items,
    attempted_approaches: items,
    manual_steps: items,
    question: fc.option(fc.constant("Which port?")),
    requests: fc.subarray(['{"kind":"comment","body":"Status: fine"}', "label 3 bug"]),
  })
  .map(({ outcome, ...rest }) => ({ ...outcome, ...rest }));

const styles = fc.record({
  label: fc.constantFrom(
    "@: ",
    "@:\n",
    "## @\n\n",
    "### @: ",
    "**@**: ",
    "**@:** ",
    "**@**\n",
    "- @: ",
    "- **@:** ",
    "`@`: ",
    "@ = ",
  ),
  name: fc.constantFrom(
    (name: string) => name,
    (name: string) => name.toUpperCase(),
    (name: string) => name.toUpperCase().replace("_", "\\_"),
    (name: string) => name.replace("_", " ").replace(/^./, (first) => first.toUpperCase()),
  ),
  bullet: fc.constantFrom("- ", "* ", "1. ", "- [x] "),
  nothing: fc.constantFrom("none", "None.", "N/A", "- none", "_None_", "[]", ""),
  frame: fc.constantFrom(
    "@",
    "\uFEFF@",
    "# Agent result\n\n@",
    "Here it is:\n```markdown\n@\n```\nAnything else?",
    "---\n@\n---",
  ),
  lineEnd: fc.constantFrom("\n", "\r\n"),
});

describe("readAgentResult", () => {
  it("reads the same result however it is written", () => {
    const property = fc.property(results, styles, (result, style) => {
      const fields = Object.entries(result).map(([key, value]) => {
        const written = Array.isArray(value)
          ? value.map((item) => `\n  ${style.bullet}${item}`).join("")
          : value;
        return style.label.replace("@", style.name(key)) + (written || style.nothing);
      });
      const text = style.frame.replace("@", fields.join("\n")).replaceAll("\n", style.lineEnd);

      expect(read(text)).toEqual(result);
    });
    fc.assert(property, { seed: 8, numRuns: 400 });
  });

  it("gives a whole result or a problem for any text", () => {
    const piece = fc.oneof(
      fc.string({ unit: "binary", maxLength: 5 }),
      fc.constantFrom("\nSTATUS: ", "\nSUMMARY: x", "complete", "blocked", "\n```", "\n## ", "- "),
    );
    const property = fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
      const found = read(pieces.join(""));
      return Array.isArray(found) ? found.length > 0 : agentResultSchema.safeParse(found).success;
    });
    fc.assert(property, { seed: 8, numRuns: 300 });
  });

  it.each([
    ["STATUS: ✅ **Completed** (nothing is blocked)", { status: "complete" }],
    [
      "| STATUS | partial |\n|---|---|\n| BLOCKER_CODE | Test failure |",
      { blocker_code: "test_failure" },
    ],
    ["## Status\n- [ ] complete\n- [x] partial", { status: "partial" }],
    ["STATUS: blocked\nQUESTION: Which port?", { blocker_code: "missing_context" }],
    ["STATUS: complete\nQUESTION: None, all was clear.", { question: null }],
    ["STATUS: complete\n## Questions\nNo open questions.", { question: null }],
    ["STATUS: complete\nBLOCKER_CODE: N/A", { blocker_code: "none" }],
    [
      "STATUS: complete\nDONE:\n- Status: 404\n  now shows\n- Risks: cut",
      { done: ["Status: 404 now shows", "Risks: cut"], risks: [] },
    ],
    ["STATUS: complete\nTESTS_RUN:\n```\nSTATUS: 500\n```", { tests_run: ["STATUS: 500"] }],
    [
      "STATUS: complete\n## Requests\nlabel 3 bug\n## Notes\nclose 4",
      { requests: ["label 3 bug"] },
    ],
  ])("reads %j", (text, expected) => {
    expect(read(`SUMMARY: Mended it.\n${text}`)).toMatchObject(expected);
  });

  it.each([
    ["", "STATUS is missing"],
    ["STATUS: not complete", "STATUS must be exactly one of"],
    ["STATUS: incomplete", "STATUS must be exactly one of"],
    ["STATUS: complete?", "STATUS must be exactly one of"],
    ["STATUS: complete | partial | blocked", "STATUS must be exactly one of"],
    ["STATUS: complete\nSTATUS: blocked", "STATUS must be exactly one of"],
    ["STATUS: partial\nBLOCKER_CODE: tired", "BLOCKER_CODE must be exactly one of"],
    ["STATUS: complete\nBLOCKER_CODE: test_failure", "complete, but BLOCKER_CODE is test_failure"],
    ["STATUS: blocked\nBLOCKER_CODE: none", "blocked, but no BLOCKER_CODE or QUESTION"],
  ])("refuses %j", (text, problem) => {
    expect(read(`SUMMARY: Mended it.\n${text}`)).toEqual([expect.stringContaining(problem)]);
  });

  it.each([null, "STATUS: complete", RESULT_INSTRUCTIONS])(
    "takes neither no file, a bare status nor its own template (%#)",
    (text) => {
      expect(readAgentResult(text).valid).toBe(false);
    },
  );
});
