import { expect, test } from "vitest";
import { actorOf, type Viewer } from "../../src/model/viewer.js";

test.each([
  [{ kind: "person", name: "reviewer", person: { login: "reviewer" } }, "reviewer"],
  [{ kind: "token", name: "@author/desk", person: { login: "author" } }, "author"],
  [{ kind: "token", name: "reviewer", person: null }, "token:reviewer"],
])("the ledger knows %j as %s", (viewer, actor) => {
  expect(actorOf(viewer as Viewer)).toBe(actor);
});
