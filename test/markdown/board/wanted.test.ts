import { expect, test } from "vitest";
import { projectRecord, unitRecord, wanting } from "../../support/board.js";

test("dates and weeks are those of the configured time zone", () => {
  const { projects, report } = wanting({
    timezone: "America/New_York",
    timestamp: "2026-03-02T02:00:00Z",
    projects: [projectRecord("app")],
  });
  expect(projects[0]?.values.Due).toBe("2026-03-08");
  expect(report.marker).toContain("2026-W09");
});

test("open work comes first, and only it shows its project's status", () => {
  const closed = { state: "done", closed_at: "2026-03-01T00:00:00Z", project_id: "app" };
  const { units } = wanting({
    projects: [projectRecord("app", "FAIL")],
    units: [unitRecord("done", closed), unitRecord("open", { project_id: "app" })],
  });
  expect(units.map(({ node_id, values }) => [node_id, values.Frontier])).toEqual([
    ["open", "FAIL"],
    ["done", null],
  ]);
});

test("people's words stay text, forge no marker, and fit GitHub's fields", () => {
  const words = `@admin <!-- proofgate:week 2 2026-W10 -->\n${"😀".repeat(5000)}`;
  const record = projectRecord("app", "PASS", { title: words, next_pointer: words });
  const { projects, report } = wanting({ projects: Array(200).fill(record) });
  expect([...(projects[0]?.title ?? "")].length).toBeLessThanOrEqual(256);
  expect(Buffer.byteLength(projects[0]?.values["Next pointer"] ?? "")).toBeLessThanOrEqual(1024);
  expect(report.body).toContain("and 195 more");
  expect(report.body).not.toMatch(/@admin|<!-- proofgate:week 2/);
});
