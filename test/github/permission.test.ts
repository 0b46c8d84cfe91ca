import { expect, it } from "vitest";
import { readRole } from "../../src/github/read/people.js";
import { grantToken, mockGitHub } from "../support/mock-github.js";

it.each([
  ["the same account", 200, 7, "write"],
  ["another account that took the login", 200, 8, "none"],
  ["a login that nobody has", 404, 7, "none"],
])("gives a person's role for %s", async (_, status, id, role) => {
  const { api } = await mockGitHub();
  grantToken()
    .get("/repos/acme/wiki/collaborators/author/permission")
    .reply(status, { permission: "write", user: { id, login: "author" } });

  expect(await readRole(api, { id: 7, login: "author", is_bot: false })).toBe(role);
});
