import { expect, test } from "vitest";
import { contentChanges, reportKey } from "../../../src/rules/board/changes.js";
import { FIELDS, fieldClashes, setUpChanges } from "../../../src/rules/board/fields.js";
import { projectRecord, unitRecord, wanting } from "../../support/board.js";
import type { Tree } from "../../support/contract-descriptions.js";

const wanted = wanting({ projects: [projectRecord("app")], units: [unitRecord("I1")] });

/** A board that agrees with `wanted`. Each field and option has its name for an id. */
function boardInStep(): Tree {
  const item = (id: string, values: Tree) => ({
    id,
    archived: false,
    added_by_app: true,
    issue_id: null,
    draft: null,
    values: Object.fromEntries(Object.entries(values).filter(([, value]) => value !== null)),
  });
  const { title, body, values } = wanted.projects[0] as Tree;
  const own = FIELDS.map((field) => ({
    ...field,
    id: field.name,
    options: field.options.map((option) => ({ ...option, id: option.name })),
  }));
  return {
    id: "B",
    linked: true,
    fields: [...own, { id: "Notes", name: "Notes", data_type: "TEXT", options: [] }],
    items: [
      { ...item("project", values), draft: { id: "D", title, body } },
      { ...item("unit", wanted.units[0]?.values), issue_id: "I1" },
    ],
    reports: [{ id: "R", ...wanted.report }],
  };
}

const twin = (item: Tree, rest: Tree) => ({ ...structuredClone(item), id: "twin", ...rest });
const summary = (changes: Tree[]) =>
  changes.map(({ kind, item_id }) => [kind, item_id].join(" ").trim());

test.each<[string, (board: Tree) => unknown, string[]]>([
  ["nothing", () => null, []],
  ["a person's value", ({ items }) => Object.assign(items[1].values, { Notes: "x" }), []],
  ["a person's issue", ({ items }) => items.push(twin(items[1], { issue_id: "I2" })), []],
  [
    "another repository's project",
    ({ items }) => {
      const body = items[0].draft.body.replace("project 1 ", "project 12 ");
      items.push(twin(items[0], { draft: { ...items[0].draft, body } }));
    },
    [],
  ],
  [
    "line ends",
    ({ items: [{ draft }] }) => Object.assign(draft, { body: draft.body.replaceAll("\n", "\r\n") }),
    [],
  ],
  [
    "a value",
    ({ items }) => Object.assign(items[0].values, { Frontier: "FAIL" }),
    ["set_value project"],
  ],
  [
    "a value too many",
    ({ items }) => Object.assign(items[1].values, { Frontier: "PASS" }),
    ["clear_value unit"],
  ],
  ["a title", ({ items }) => Object.assign(items[0].draft, { title: "x" }), ["edit_draft"]],
  [
    "everything",
    (board) => Object.assign(board, { items: [], reports: [] }),
    ["add_draft", "post_report", "add_issue"],
  ],
  [
    "an archived project",
    ({ items }) => Object.assign(items[0], { archived: true }),
    ["unarchive project"],
  ],
  ["an archived unit", ({ items }) => Object.assign(items[1], { archived: true, values: {} }), []],
  ["a project twice", ({ items }) => items.push(twin(items[0], {})), ["archive twin"]],
  ["an archived twin", ({ items }) => items.unshift(twin(items[0], { archived: true })), []],
  [
    "the week's status",
    ({ reports }) => Object.assign(reports[0], { status: "AT_RISK" }),
    ["edit_report"],
  ],
])("a board that differs in %s", (_, change, expected) => {
  const board = boardInStep();
  change(board);
  expect(summary(contentChanges(board, wanted, { units: ["I1"], reported: null }))).toEqual(
    expected,
  );
});

test("a status update that a person deleted is not posted again that week", () => {
  const board = { ...boardInStep(), reports: [] };
  expect(contentChanges(board, wanted, { units: [], reported: reportKey(board, wanted) })).toEqual(
    [],
  );
});

test.each<[string, Tree, string[]]>([
  ["that the App added is removed", {}, ["remove unit"]],
  [
    "that a person added loses the App's values",
    { added_by_app: false, values: { Type: "sprint" } },
    ["clear_value unit"],
  ],
  [
    "with a person's value loses the App's",
    { values: { Notes: "x", Type: "sprint" } },
    ["clear_value unit"],
  ],
  ["that is archived stays", { archived: true }, []],
])("a former unit's item %s", (_, item, expected) => {
  const board = boardInStep();
  Object.assign(board.items[1], item);
  const history = { units: ["I1"], reported: null };
  expect(summary(contentChanges(board, { ...wanted, units: [] }, history))).toEqual(expected);
});

test("a project that is gone is archived", () => {
  const history = { units: [], reported: null };
  const changes = contentChanges(boardInStep(), { ...wanted, projects: [] }, history);
  expect(summary(changes)).toEqual(["archive project"]);
});

test.each<[string, Tree, string[], number]>([
  ["its name in another case", { name: "TYPE " }, [], 0],
  ["its spare name", { name: "Unit type" }, [], 0],
  ["another name", { name: "Kind" }, ["create_field"], 0],
  ["GitHub's own issue types", { data_type: "ISSUE_TYPE" }, ["create_field"], 0],
  ["another type", { data_type: "TEXT", options: [] }, [], 1],
  ["options of people's own", { options: [{ id: "1", name: "Chore" }] }, ["replace_options"], 0],
])("a Type field with %s", (_, field, expected, clashes) => {
  const board = boardInStep();
  Object.assign(board.fields[2], field);
  expect(summary(setUpChanges(board))).toEqual(expected);
  expect(fieldClashes(board)).toHaveLength(clashes);
});
