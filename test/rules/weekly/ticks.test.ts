import { expect, test } from "vitest";
import { weeklyBody } from "../../../src/markdown/weekly/body.js";
import { readSheet } from "../../../src/markdown/weekly/boxes.js";
import type { Box } from "../../../src/model/weekly.js";
import { carryOver } from "../../../src/rules/weekly/carry-over.js";
import { unansweredTicks } from "../../../src/rules/weekly/ticks.js";

const writer = { id: 1, login: "writer", is_bot: false };
const reader = { id: 2, login: "reader", is_bot: false };
const archive = (number: number) => ({
  action: { type: "archive_unit", number } as const,
  label: `Archive #${number}`,
});
const BOXES = carryOver([], [archive(1), archive(2)], "2026-W10");
const bodyOf = (boxes: Box[]) => weeklyBody({ lead: "Lead", report: "Report" }, boxes, null);
const BODY = bodyOf(BOXES);

type Change = (body: string) => string;
const swap = (from: string, to: string) => (body: string) => body.replace(from, to);
const tick = (n: number) => swap(`[ ] Archive #${n}`, `[x] Archive #${n}`);
const untick = (n: number) => swap(`[x] Archive #${n}`, `[ ] Archive #${n}`);
const both = (a: Change, b: Change) => (body: string) => b(a(body));
const swapMarkers: Change = (body) =>
  body.replace(/[0-9a-f]{12}/g, (id) => BOXES.find((box) => box.id !== id)?.id ?? id);
const copyLine: Change = (body) => `${body}\n${body.match(/^.*Archive #1.*$/m)?.[0]}`;

/** Each tick as "unit person intact". A step with no person is a rewrite by the App. */
function ticksAfter(steps, { source = "both", boxes = BOXES } = {}) {
  let body = BODY;
  const edits = steps.flatMap(([editor, change], at) => {
    const before = readSheet(body);
    body = change(body);
    const edit = { editor, at: new Date(at * 1000).toISOString(), before, after: readSheet(body) };
    return editor === null ? [] : [edit];
  });
  return unansweredTicks({
    boxes,
    written: [BODY, bodyOf(boxes)].map((each) => readSheet(each).digest),
    history: source === "both" || source === "history" ? edits : [],
    delivered: source === "both" || source === "webhook" ? edits.toReversed() : [],
    present: readSheet(body),
  }).map(({ box_id, person, intact }) => {
    const { label } = boxes.find(({ id }) => id === box_id) as Box;
    return `${label.slice(-2)} ${person?.login ?? "unknown"} ${intact ? "intact" : "edited"}`;
  });
}

// biome-ignore format: one case a line
const CASES: [string, [typeof writer | null, Change][], string[]][] = [
  ["a tick", [[writer, tick(1)]], ["#1 writer intact"]],
  ["two at once", [[writer, both(tick(1), tick(2))]], ["#1 writer intact", "#2 writer intact"]],
  ["saved by a browser", [[writer, (b) => `${tick(1)(b).replace("[x]", "[X]")}\n`.replaceAll("\n", "\r\n")]], ["#1 writer intact"]],
  ["with a note elsewhere", [[writer, both(tick(1), swap("Report", "Note"))]], ["#1 writer intact"]],
  ["a writer's edit after it", [[reader, tick(1)], [writer, swap("Report", "Note")]], ["#1 reader intact"]],
  ["a writer's tick after it", [[reader, tick(1)], [writer, tick(2)]], ["#1 reader intact", "#2 writer intact"]],
  ["overwritten by the App", [[writer, tick(1)], [null, () => BODY]], ["#1 writer intact"]],
  ["taken back in time", [[writer, tick(1)], [writer, untick(1)]], []],
  ["taken back and made again", [[writer, tick(1)], [writer, untick(1)], [writer, tick(1)]], ["#1 writer intact"]],
  ["cleared by someone else", [[writer, tick(1)], [reader, untick(1)]], ["#1 writer intact"]],
  ["cleared from an outdated page", [[writer, tick(1)], [writer, () => tick(2)(BODY)]], ["#1 writer intact", "#2 writer intact"]],
  ["reworded with the tick", [[writer, both(tick(1), swap("#1", "#9"))]], ["#1 writer edited"]],
  ["reworded before it", [[reader, swap("#1", "#9")], [writer, tick(9)]], ["#1 writer edited"]],
  ["reworded after it", [[writer, tick(1)], [reader, swap("#1", "#9")]], ["#1 writer intact"]],
  ["markers swapped before it", [[reader, swapMarkers], [writer, tick(1)]], ["#2 writer edited"]],
  ["markers swapped with it", [[writer, both(swapMarkers, tick(1))]], ["#2 writer edited"]],
  ["its line copied before it", [[reader, copyLine], [writer, tick(1)]], ["#1 writer edited"]],
  ["its line copied with it", [[writer, both(copyLine, tick(1))]], ["#1 writer edited"]],
  ["the heading above it changed", [[reader, swap("Decisions", "Keep these")], [writer, tick(1)]], ["#1 writer edited"]],
  ["a box of one's own", [[writer, (b) => `${b}\n- [x] Archive #3 <!-- proofgate:box 0123456789ab.0 -->`]], []],
];

for (const source of ["both", "history", "webhook"]) {
  test.each(CASES)(`told by ${source}: %s`, (_, steps, expected) => {
    expect(ticksAfter(steps, { source })).toEqual(expected);
  });
}

test("a tick that no edit explains is nobody's", () => {
  expect(ticksAfter([[writer, tick(1)]], { source: "none" })).toEqual(["#1 unknown edited"]);
});

test("a refused tick is not answered twice, nor sent in again from a writer's outdated page", () => {
  const refusal = { showing: 0, person: reader, cause: "no_access", detail: null } as const;
  const boxes = [{ ...BOXES[0], refusals: [refusal] }, BOXES[1]];
  const refused = [
    [reader, tick(1)],
    [null, () => bodyOf(boxes)],
  ];
  const outdated = [writer, () => both(tick(1), tick(2))(BODY)];
  expect(ticksAfter([...refused, outdated], { boxes })).toEqual(["#2 writer intact"]);
  expect(ticksAfter([...refused, [reader, tick(1)]], { boxes })).toEqual(["#1 reader intact"]);
});

test("a box that is done takes no further tick", () => {
  const boxes: Box[] = [{ ...BOXES[0], state: "done" }, BOXES[1]];
  expect(ticksAfter([[writer, tick(1)]], { boxes })).toEqual([]);
});

test("open boxes are carried over while they apply, and new ones fill the room that is left", () => {
  const offers = [3, 4, 5, 6, 7, 8, 2].map(archive);
  const next = carryOver(BOXES, offers, "2026-W11");
  expect(next.map((box) => `${box.label} ${box.state} ${box.first_week}`)).toEqual([
    "Archive #2 open 2026-W10",
    ...[3, 4, 5, 6].map((number) => `Archive #${number} open 2026-W11`),
    "Archive #1 lapsed 2026-W10",
  ]);
  expect(next[0]).toMatchObject({ id: BOXES[1].id, week: "2026-W11" });
});

test("what is done is not offered again that week, and a promotion never", () => {
  const offers = [archive(1), { action: { type: "promote_unit", number: 1 } as const, label: "" }];
  const done = carryOver([], offers, "2026-W10").map((box): Box => ({ ...box, state: "done" }));
  expect(carryOver(done, offers, "2026-W10")).toEqual([]);
  expect(carryOver(done, offers, "2026-W11")).toMatchObject([archive(1)]);
});
