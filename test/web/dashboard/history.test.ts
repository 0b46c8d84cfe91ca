import { expect, test } from "vitest";
import { readHistory } from "../../../src/app/views/history.js";
import type { Status } from "../../../src/model/status.js";
import { keepChanges } from "../../../src/store/frontier/history.js";
import { openTestDatabase } from "../../support/database.js";

test("each day shows the worst status that it had, and nothing before the project began", async () => {
  const { db } = await openTestDatabase();
  const change = (
    project_id: string,
    at: string,
    from_status: Status | null,
    to_status: Status,
  ) => ({
    project_id,
    endpoint_id: null,
    from_status,
    to_status,
    at: `2026-${at}:00:00.000Z`,
    commit: null,
    reason: null,
  });
  await keepChanges(db, 1, [
    change("old", "01-01T09", null, "PASS"),
    change("new", "03-25T09", null, "PASS"),
    change("new", "03-27T09", "PASS", "FAIL"),
    change("new", "03-27T10", "FAIL", "PASS"),
    change("new", "03-29T23", "PASS", "WARN"),
  ]);
  const history = await readHistory(db, 1, null, "2026-03-30T12:00:00.000Z");
  const strip = (id: string, present: Status) =>
    history
      .daysOf(id, null, present)
      .map(({ status }) => status?.[0] ?? ".")
      .join("");

  expect(strip("old", "PASS")).toBe("P".repeat(30));
  expect(strip("old", "FAIL"), "a status not yet on record").toBe(`${"P".repeat(29)}F`);
  expect(strip("unseen", "WARN")).toBe(`${".".repeat(29)}W`);
  expect(strip("new", "WARN")).toBe(`${".".repeat(24)}PPFPWW`);
});
