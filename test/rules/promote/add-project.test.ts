import { load } from "js-yaml";
import { expect, test } from "vitest";
import { addProject } from "../../../src/rules/promote/add-project.js";

const NEW = { project_id: "new", title: "a: #b\n- c" };
const OLD = { project_id: "old" };

test.each([
  ["an indented list", "projects:\n  - project_id: old\ngate: {}\n", [OLD, NEW]],
  ["a list at the margin", "projects:\n- project_id: old\ngate: {}\n", [OLD, NEW]],
  ["a deeper list", "projects: # ours\n    - project_id: old\n\n# next\ngate: {}", [OLD, NEW]],
  ["CRLF", "projects:\r\n  - project_id: old\r\ngate: {}\r\n", [OLD, NEW]],
  ["an empty list", "projects: []\ngate: {}\n", [NEW]],
  ["a blank key", "projects:\ngate: {}\n", [NEW]],
  ["no key", "gate: {}\n", [NEW]],
])("adds a project to %s", (_name, source, projects) => {
  expect(load(addProject(source, NEW) ?? "")).toEqual({ projects, gate: {} });
});

test("keeps comments, and those of the next key stay with it", () => {
  const source = "# top\nprojects:\n  - project_id: old # why\n\n# the gate\ngate: {}\n";
  expect(addProject(source, { project_id: "new" })).toBe(
    "# top\nprojects:\n  - project_id: old # why\n  - project_id: new\n\n# the gate\ngate: {}\n",
  );
});

test("gives up on a list that is written on one line", () => {
  expect(addProject("projects: [{ project_id: old }]\n", NEW)).toBeNull();
});
