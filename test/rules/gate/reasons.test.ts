import { expect, it } from "vitest";
import { arrangeReasons, reason } from "../../../src/rules/gate/reasons.js";

it("gives each reason once, in one order whatever order they came in", () => {
  const ordered = [
    reason("endpoint_failed", "z", "Z."),
    reason("hold", "a", "B.", "B."),
    reason("hold", "b", "A.", "B."),
    reason("hold", "b", "B.", "A."),
    reason("hold", "b", "B.", "B."),
  ];
  expect(arrangeReasons([...ordered, ...ordered])).toEqual(ordered);
  expect(arrangeReasons(ordered.toReversed())).toEqual(ordered);
});

it.each([
  [21, "120"],
  [22, "2 more"],
])("of %i with one code, shows 21, the last about %s", (length, subject) => {
  const many = Array.from({ length }, (_, index) => reason("hold", `${100 + index}`, "Held."));
  const shown = arrangeReasons(many);
  expect([shown.length, shown.at(-1)?.subject]).toEqual([21, subject]);
});
