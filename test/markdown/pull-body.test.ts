import { expect, it } from "vitest";
import { openAssumptions, rollbackPlan } from "../../src/markdown/pull-body.js";

it.each([
  ["Rollback plan: revert it", "revert it"],
  ["## Rollback\nRevert it\n\n## Testing\nBy hand", "Revert it"],
  ["## Rollback plan\n<!-- say how -->\n\n## Testing\nBy hand", null],
  ["Rollback plan: TBD", null],
  ["Rollback plan: N/A", null],
])("reads the rollback plan in %j", (body, expected) => {
  expect(rollbackPlan(body)).toBe(expected);
});

it("lists the assumptions that are not ticked", () => {
  expect(openAssumptions("## Assumptions\n- [x] a\n- [ ] b\n- c\n## Notes\n- d")).toEqual([
    "b",
    "c",
  ]);
});
