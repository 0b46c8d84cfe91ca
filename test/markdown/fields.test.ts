import { load } from "js-yaml";
import { describe, expect, it } from "vitest";
import { parseFields } from "../../src/markdown/fields.js";
import { issueForms } from "../../src/markdown/forms.js";
import { EVIDENCE_CONTRACT } from "../../src/rules/fields/contracts.js";
import { UNIT_CONTRACT } from "../../src/rules/unit/contract.js";

const parse = (body) => parseFields(`Next pointer: Start\n\n${body}`, UNIT_CONTRACT);

describe("parseFields", () => {
  it.each([
    "### Objective\n\nShip it",
    "## objective\r\nShip it\r\n",
    "### 🎯 Objective ###\nShip it\n\n---",
    "### Objective: Ship it",
    "### Objective\n\n_No response_\n\nShip it",
    "### Objective\nShip it\n---",
    "Objective\n---\nShip it",
    "**Objective:** Ship it",
    "**Objective**: Ship it",
    "**Objective**\nShip it",
    "- Objective: Ship it",
    "OBJECTIVE:\nShip it",
    "Objective: Ship it <!-- one\nline -->",
    "### Objective\n<!-- Objective: other -->\nShip it\n# Notes\nmore",
    "### Objective\n\n_No response_\n\nObjective: Ship it",
  ])("reads %j", (body) => {
    expect(parse(body)).toEqual({
      values: { objective: "Ship it", next_pointer: "Start" },
      gaps: [],
    });
  });

  it.each([
    "### Objective\n\n_No response_",
    "### Objective\n\nNone",
    "### Objective\n\n### Notes\nShip it",
    "<!--\nObjective: Ship it\n-->",
    "```\nObjective: Ship it\n```",
    "    Objective: Ship it",
    "> Objective: Ship it",
  ])("finds no objective in %j", (body) => {
    expect(parse(body).gaps).toEqual([
      {
        field: "Objective",
        question: "What will be true when this is done?",
        add: "Objective: <one statement of done>",
      },
    ]);
  });

  it.each(["TBD", "_todo_", "Improve things.", "revisit later", "???", "<one statement of done>"])(
    "takes %j for a placeholder",
    (value) => {
      expect(parse(`Objective: ${value}\n\nThanks`).gaps[0].question).toContain("is a placeholder");
    },
  );

  it.each(["Remove each TODO", "Todo list loads", "修复链接", "Fix it in the parser"])(
    "takes %j for an answer",
    (value) => {
      expect(parse(`Objective: ${value}`).gaps).toEqual([]);
    },
  );

  it("keeps an answer whole across its own headings and code", () => {
    const goal = "Ship it\n\n### Notes\n\n```\n### Scope\n<!-- kept -->\n**\n```";
    const body = `### Objective\n\n${goal}\n\n### Scope\n\ndocs/\n\n### Forbidden\n\n_No response_`;
    expect(parse(body)).toEqual({
      values: { objective: goal, next_pointer: "Start", may: "docs/" },
      gaps: [],
    });
  });

  it("reads the fields under /evidence", () => {
    const body = "Objective: Restore\nStatus: It worked\nNext pointer: Repeat in May";
    expect(parseFields(body, EVIDENCE_CONTRACT).gaps).toMatchObject([{ field: "Trace links" }]);
  });
});

it("reads back every field of a generated issue form", () => {
  const form = load(issueForms()[".github/ISSUE_TEMPLATE/unit-sprint.yml"]);
  const answers = form.body.map(({ attributes }) => {
    return `### ${attributes.label}\n\n${attributes.options?.[0] ?? "answer"}`;
  });
  const { values, gaps } = parseFields(answers.join("\n\n"), UNIT_CONTRACT);
  expect(form.labels).toEqual(["unit:sprint"]);
  expect(gaps).toEqual([]);
  expect(Object.keys(values)).toEqual(UNIT_CONTRACT.map(({ key }) => key));
});
