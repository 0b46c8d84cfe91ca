import { describe, expect, it } from "vitest";
import { parseFields } from "../../../src/markdown/fields.js";
import type { Contract } from "../../../src/model/field.js";
import { checkFields, missingFields, withOptional } from "../../../src/rules/fields/check.js";
import { EVIDENCE_CONTRACT, PULL_CONTRACT } from "../../../src/rules/fields/contracts.js";
import { PACKET_CONTRACT } from "../../../src/rules/packet/contract.js";
import { UNIT_CONTRACT } from "../../../src/rules/unit/contract.js";

const OF_A_PACKET = [
  "Symptom",
  "Minimal repro",
  "Hypotheses",
  "Experiments",
  "Decision",
  "Resolution or next",
  "Regression guard",
  "Time spent",
  "Next pointer",
];

describe.each<[string, Contract, string[]]>([
  ["a unit", UNIT_CONTRACT, ["Objective", "Next pointer"]],
  ["a debug packet", PACKET_CONTRACT, OF_A_PACKET],
  [
    "/evidence",
    EVIDENCE_CONTRACT,
    ["Objective", "Decision or status", "Next pointer", "Trace links"],
  ],
  ["a pull request", PULL_CONTRACT, []],
])("the fields of %s", (_, contract, required) => {
  it("are asked for only where required", () => {
    expect(missingFields(checkFields({}, contract).gaps)).toEqual(required);
  });

  it("each have a question, and a hint", () => {
    for (const { question, hint } of contract) {
      expect(question).toMatch(/^[A-Z].*\?/);
      expect(hint).toMatch(/\w/);
    }
  });

  it("are not filled by pasting what the gaps offer", () => {
    const pasted = checkFields({}, contract).gaps.map(({ add }) => add);
    expect(missingFields(parseFields(pasted.join("\n\n"), contract).gaps)).toEqual(required);
  });
});

it("reads what is typed under /evidence, by the short names too", () => {
  const typed =
    "Objective: The guide is right\nDecision: Kept\nNext: Tell support\nLinks: docs/guide.md\nType: Narrative";
  expect(parseFields(typed, EVIDENCE_CONTRACT)).toEqual({
    values: {
      objective: "The guide is right",
      decision: "Kept",
      next_pointer: "Tell support",
      trace_links: "docs/guide.md",
      evidence_type: "narrative",
    },
    gaps: [],
  });
});

it("offers a list's first item on a line of its own", () => {
  expect(checkFields({}, EVIDENCE_CONTRACT).gaps.at(-1)?.add).toMatch(/^Trace links:\n- </);
});

it("makes only the named field optional", () => {
  const { gaps } = checkFields({}, withOptional(UNIT_CONTRACT, "next_pointer"));
  expect(missingFields(gaps)).toEqual(["Objective"]);
});

it("asks which of two scopes holds, though one says none, unless one is blank", () => {
  const scope = UNIT_CONTRACT.filter(({ key }) => key === "may");
  expect(checkFields({ may: ["none", "src"] }, scope).gaps[0]?.question).toContain("2 times");
  expect(checkFields({ may: ["", "src"] }, scope)).toEqual({ values: { may: "src" }, gaps: [] });
});

it("keeps a debug packet's fields under the names that are stored", () => {
  const typed =
    "Context: Since Monday\nRepro: make site\nDecision: The link is wrong\nResolution: Mend it\nRegression guard: The link check\nTime spent: 1 hour";
  expect(Object.keys(parseFields(typed, PACKET_CONTRACT).values)).toEqual([
    "context",
    "minimal_repro",
    "decision",
    "resolution",
    "regression_guard",
    "time_spent",
  ]);
});
