import { expect, test } from "vitest";
import { seenUpdate } from "../../src/rules/seen-update.js";

const UPDATED = "2026-03-02T10:00:00.000Z";

test.each([
  ["2026-03-02T10:00:00.400Z", null],
  ["2026-03-02T10:00:04.999Z", null],
  ["2026-03-02T10:00:05.000Z", UPDATED],
])("a read at %s remembers %s", (readAt, remembered) => {
  expect(seenUpdate(UPDATED, readAt)).toBe(remembered);
});
