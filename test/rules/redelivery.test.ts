import { expect, it } from "vitest";
import { planRedelivery } from "../../src/rules/redelivery.js";

const minute = (count) => new Date(count * 60_000).toISOString();

/** Takes `[guid, status]` oldest first, a minute apart from minute 10. An id is its place. */
function log(...rows) {
  const attempts = rows.map(([guid, status_code], place) => ({
    id: String(place),
    guid,
    status_code,
    delivered_at: minute(10 + place),
    redelivery: rows.slice(0, place).some(([earlier]) => earlier === guid),
  }));
  return attempts.reverse();
}

it.each([
  ["a time-out, a 5xx and a first refusal", ["a 0", "b 503", "c 400", "d 200"], ["0", "1", "2"]],
  ["nothing that arrived at any attempt", ["a 0", "a 200", "b 200", "b 0"], []],
  ["nothing that the App refused twice", ["a 400", "a 400", "b 413", "b 413"], []],
  ["each webhook once", ["a 0", "a 502", "b 200"], ["1"]],
  ["only one while redeliveries fail", ["a 0", "b 0", "a 0", "b 0"], ["2"]],
])("asks for %s", (_name, rows, ids) => {
  const attempts = log(...rows.map((row) => [row[0], Number(row.slice(2))]));
  expect(planRedelivery(attempts).ids).toEqual(ids);
});

it("resumes a little before the newest attempt, or where it had to stop", () => {
  expect(planRedelivery([])).toEqual({ ids: [], resume_at: null, more: false });
  expect(planRedelivery(log(["a", 0], ["b", 200]))).toMatchObject({
    resume_at: minute(9),
    more: false,
  });
  const many = planRedelivery(log(...Array.from({ length: 150 }, (_, n) => [`guid-${n}`, 0])));
  expect([many.ids.at(-1), many.resume_at, many.more]).toEqual(["99", minute(108), true]);
});
