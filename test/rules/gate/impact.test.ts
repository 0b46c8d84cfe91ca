import { expect, it } from "vitest";
import { parseCodeowners } from "../../../src/model/codeowners.js";
import { impactOf } from "../../../src/rules/gate/impact.js";
import { diff, facts, policy } from "../../support/gate-facts.js";

it("sums up a change by folder, the largest first, with its owners and escalated paths", () => {
  const rules = policy({
    gate: { rules: [{ paths: ["db"], lane: "escalate", approvers: ["@acme/data"] }] },
    code_owners: parseCodeowners("/src @acme/core\n/docs @acme/docs"),
  });
  const changed = diff(["db/a.sql", "src/a.ts", "src/b/c.ts", "README.md"]);
  expect(impactOf(facts({ diff: changed }), rules)).toMatchObject({
    areas: [
      { folder: "src/", files: 2, additions: 6, deletions: 2 },
      { folder: null, files: 1 },
      { folder: "db/", files: 1 },
    ],
    project_ids: ["wiki"],
    owners: ["@acme/core", "@acme/data"],
    escalated_paths: ["db/a.sql"],
  });
});

it.each([
  [["src/drop.ts", "premigrations/1.sql"], null, "clean_revert"],
  [["migrations/1-add-dropdown.sql"], null, "revert_with_migration"],
  [["db/migration/1-add.sql", "db/migration/2_drop_users.sql"], null, "non_revertable"],
  [["migrations/2-drop.sql"], "Restore the backup.", "revert_with_migration"],
  [["src/a.ts"], "This is non-revertable.", "non_revertable"],
])("a change to %j with the rollback plan %j is %s", (paths, rollback_plan, kind) => {
  const given = facts({ diff: diff(paths), pull: { rollback_plan } });
  expect(impactOf(given, policy()).reversal).toEqual({ kind, why: expect.stringMatching(/\w/) });
});

it("does not say how a change reverts that it can't see whole", () => {
  expect(
    impactOf(facts({ diff: diff([], { unlisted: "too many" }) }), policy()).reversal,
  ).toBeNull();
});
