import { describe, expect, test } from "vitest";
import { frontierSchema } from "../../../src/model/frontier.js";
import { cadenceOf } from "../../../src/rules/frontier/cadence.js";
import { ageOf } from "../../../src/rules/frontier/days.js";
import { changesSince, nextChange } from "../../../src/rules/frontier/history.js";
import { nextMoves } from "../../../src/rules/frontier/next.js";
import {
  daysAgo,
  factsOf,
  frontierOf,
  listedUnit,
  NOW,
  type Sketch,
} from "../../support/frontier.js";

const manual = { check_method: { manual: "Look at it." } };

describe("a project's status and move", () => {
  test.each<[string, Omit<Sketch, "id">, string, string, string | null]>([
    ["fresh", {}, "PASS", "upcoming", null],
    ["exactly at the limit", { age: 7 }, "PASS", "upcoming", null],
    ["stale", { age: 7.01 }, "WARN", "cheap_warn", "/run a-check"],
    [
      "stale and slow",
      { age: 8, endpoint: { timebox_minutes: 60 } },
      "WARN",
      "warn",
      "/run a-check",
    ],
    ["stale, and being run", { age: 8, known: { running: true } }, "WARN", "cheap_warn", null],
    ["manual and stale", { age: 8, endpoint: manual }, "WARN", "cheap_warn", "/evidence a-check"],
    ["never run", { status: null }, "WARN", "cheap_warn", "/run a-check"],
    [
      "critical and never run",
      { status: null, endpoint: { severity: "critical" } },
      "FAIL",
      "urgent_fail",
      "/run a-check",
    ],
    [
      "with no check",
      { status: null, endpoint: { check_method: undefined } },
      "FAIL",
      "fail",
      null,
    ],
    [
      "passed under another definition",
      { known: { definition_digest: "old" } },
      "WARN",
      "cheap_warn",
      "/run a-check",
    ],
    ["failed", { status: "FAIL" }, "FAIL", "fail", "/run DebugPacketCreate a-check"],
    ["failed, with a packet", { status: "FAIL", known: { packet: 4 } }, "FAIL", "fail", null],
    [
      "failed and due",
      { status: "FAIL", checked_in: 7, known: { packet: 4 } },
      "FAIL",
      "urgent_fail",
      null,
    ],
    ["drifted", { known: { drifted: true } }, "FAIL", "fail", null],
    ["due", { checked_in: 7 }, "PASS", "check_in", "/checkin a"],
    ["long left", { age: 30, checked_in: 30 }, "WARN", "catch_up", "/run FreshnessCheck a-check"],
  ])("%s", (_, sketch, status, kind, command) => {
    const { projects, moves } = frontierSchema.parse(frontierOf([{ id: "a", ...sketch }]));
    expect(projects).toMatchObject([
      { derived_status: status, endpoint_statuses: { "a-check": status } },
    ]);
    expect(moves).toMatchObject([{ kind, command }]);
  });

  test("a paused project is listed, and not judged", () => {
    const frontier = frontierOf([{ id: "a", project: { state: "paused" } }]);
    expect(frontier).toMatchObject({ projects: [], moves: [], resting: [{ project_id: "a" }] });
  });
});

test.each([
  [6.99, 2, "on_track", 7],
  [7, 2, "due", 9],
  [9, 2, "due", 9],
  [9.01, 2, "overdue", 21],
  [21, 2, "overdue", 21],
  [21.01, 2, "catch_up", null],
  [15, 30, "due", 21],
  [22, 30, "catch_up", null],
])(
  "%d days after a weekly check-in, with %d of grace: %s",
  (days, grace_days, state, changesOn) => {
    const [project] = factsOf([{ id: "a", project: { cadence: { grace_days } } }]).config.projects;
    const cadence = cadenceOf(project.cadence, {
      last_checkin: daysAgo(days),
      first_seen_at: daysAgo(99),
      now: NOW,
    });
    expect(cadence.state).toBe(state);
    const day =
      cadence.changes_at &&
      (Date.parse(cadence.changes_at) - Date.parse(daysAgo(days))) / 86_400_000;
    expect(day && Math.round(day)).toBe(changesOn);
  },
);

describe("ranking", () => {
  const frontier = frontierOf(
    [
      { id: "fine" },
      { id: "stale", age: 8 },
      { id: "left", checked_in: 40 },
      { id: "broken", status: "FAIL", age: 5 },
      { id: "critical", status: "FAIL", endpoint: { severity: "critical" } },
    ],
    {
      units: [
        listedUnit(1, { priority: "low", created_at: daysAgo(50) }),
        listedUnit(2),
        listedUnit(3, { created_at: daysAgo(3), mode: "CONTACT" }),
        listedUnit(4, { priority: "high" }),
        listedUnit(5, { priority: "low" }),
        listedUnit(6, { state: "blocked", blocked_by: [5] }),
        listedUnit(7, { project_id: "left", priority: "high" }),
      ],
    },
  );

  test("moves go by kind, what they unblock, priority and age; catch-up shows no backlog", () => {
    const order = frontier.moves.map(({ unit, project_id }) => unit ?? project_id);
    expect(order).toEqual(["critical", "broken", "left", "stale", 5, 4, 3, 2, 1, "fine"]);
  });

  test("projects go worst first", () => {
    const order = frontier.projects.map(({ project_id }) => project_id);
    expect(order).toEqual(["critical", "broken", "stale", "left", "fine"]);
  });

  test.each([
    [null, null, ["DebugPacketCreate", "DebugPacketCreate", "RunSmoke"]],
    ["PIPELINE", null, ["RunSmoke", "RunSmoke", "RunSmoke"]],
    [null, 5, ["DebugPacketCreate", "DebugPacketCreate"]],
    ["CONTACT", 5, []],
  ] as const)("next, in mode %s and %s minutes", (mode, minutes, operators) => {
    const next = nextMoves(frontier.moves, { mode, minutes });
    expect(next.map(({ op_id }) => op_id)).toEqual(operators);
    expect(next.filter(({ evidence }) => evidence === "")).toEqual([]);
  });
});

describe("history", () => {
  test("keeps what changed, came and went, and nothing twice", () => {
    const { kept } = factsOf([{ id: "a" }, { id: "gone" }]);
    const changes = changesSince(kept ?? [], frontierOf([{ id: "a", status: "FAIL" }]), NOW);
    expect(
      changes.map((each) => [each.project_id, each.endpoint_id, each.from_status, each.to_status]),
    ).toEqual([
      ["a", "a-check", null, "FAIL"],
      ["a", null, "PASS", "FAIL"],
      ["gone", null, "PASS", null],
    ]);
    const after = changes.flatMap(({ to_status: status, ...row }) =>
      status ? [{ ...row, status, since: NOW, first_seen_at: NOW }] : [],
    );
    expect(changesSince(after, frontierOf([{ id: "a", status: "FAIL" }]), NOW)).toEqual([]);
  });

  test("the timer is set for the first second at which evidence is stale", () => {
    const sketches = [{ id: "a", age: 5 }];
    const now = nextChange(frontierOf(sketches)) ?? "";
    const justBefore = new Date(Date.parse(now) - 1000).toISOString();
    expect(frontierOf(sketches, { now }).status).toBe("WARN");
    expect(frontierOf(sketches, { now: justBefore }).status).toBe("PASS");
  });
});

test.each([
  ["2026-03-30T00:00:00Z", "UTC", "today"],
  ["2026-03-30T00:00:00Z", "America/New_York", "yesterday"],
  ["2026-03-27T22:59:00Z", "Europe/Paris", "3 days ago"],
])("the age of %s in %s is %s", (time, zone, age) => {
  expect(ageOf(time, NOW, zone)).toBe(age);
});
