import fc from "fast-check";
import { expect, test } from "vitest";
import { weeklyBody } from "../../../src/markdown/weekly/body.js";
import { readSheet } from "../../../src/markdown/weekly/boxes.js";
import { offerLabel } from "../../../src/markdown/weekly/offers.js";
import { weeklyPage } from "../../../src/markdown/weekly/page.js";
import { LIMITS } from "../../../src/model/limits.js";
import { carryOver } from "../../../src/rules/weekly/carry-over.js";
import type { ReviewFacts } from "../../../src/rules/weekly/facts.js";
import { decideReview } from "../../../src/rules/weekly/review.js";
import { ACTS_ON_GITHUB, hostileText, proseOf, tokensOf } from "../../support/rendered.js";

const NOW = "2026-12-21T07:00:00.000Z";
const HASH = "ab".repeat(32);
const ago = (days: number) => new Date(Date.parse(NOW) - days * 86_400_000).toISOString();
const times = (length: number, make) => Array.from({ length }, (_, index) => make(index + 1));

const QUIET: ReviewFacts = {
  week: "2026-W52",
  since: ago(7),
  now: NOW,
  timezone: "UTC",
  frontier: null,
  changes: [],
  trend: [],
  landed: [],
  overrides: [],
  open_pulls: [],
  unit_work: [],
  open_packets: [],
  flaky: [],
  rulings: [],
  usage: { runs: 0, check_ms: 0, reused: 0, reused_ms: 0 },
  agent_spend: { runs: 0, known_usd: 0, unknown_runs: 0 },
  proposals: { filed: [], acceptance: [] },
  outcomes: [],
  op_runs: [],
  ledger_head: { sequence: 41, hash: HASH },
};

const unit = (number: number, fields = {}) => ({
  number,
  title: "Work",
  state: "active",
  unproven: false,
  promotion_suggested: false,
  next_pointer: null,
  created_at: ago(30),
  closed_at: null,
  due: ago(23),
  blocked_by: [],
  ...fields,
});
const frontier = (fields) => ({
  projects: [],
  moves: [],
  units: [],
  failed_schedules: [],
  wip: { cap: 5, active: 5, waiting: 0 },
  ...fields,
});
const landing = (pull: number, fields = {}) => ({
  pull,
  commit: HASH,
  title: "Change",
  url: "https://example.com/c",
  actor: "author",
  at: ago(1),
  gate: "passed",
  evidence: [],
  ...fields,
});
const change = (project_id, from_status, to_status, fields = {}) => ({
  project_id,
  endpoint_id: null,
  from_status,
  to_status,
  at: ago(2),
  commit: null,
  reason: null,
  ...fields,
});

/** A repository in which everything is wrong, with `words` wherever a user can write. */
function troubled(words: string, projects: number, units: number): ReviewFacts {
  const id = (n: number) => `p${n}${words}`;
  const states = ["active", "blocked", "idea", "done"];
  const gates = ["passed", "overridden", "not_passed", "pushed"];
  const url = "https://example.com/run";
  return {
    ...QUIET,
    frontier: frontier({
      projects: times(projects, (n) => ({
        project_id: id(n),
        derived_status: "FAIL",
        endpoints: [{ check_kind: n % 2 === 0 ? "command" : "manual" }],
        cadence: { state: "catch_up", next_checkin_due: ago(20) },
      })),
      moves: times(projects, (n) => {
        return {
          project_id: id(n),
          unit: null,
          issue: 7,
          action: words,
          why: words,
          command: words,
        };
      }),
      units: times(units, (n) =>
        unit(n, {
          title: words,
          next_pointer: words,
          state: states[n % 4],
          closed_at: n % 4 === 3 ? ago(1) : null,
          unproven: n % 8 === 3,
          promotion_suggested: n % 2 === 0,
        }),
      ),
    }),
    changes: times(projects, (n) => [
      change(id(n), "PASS", "FAIL", { endpoint_id: words, reason: words }),
      change(id(n), "PASS", "FAIL"),
    ]).flat(),
    trend: [{ week: "2026-W52", statuses: times(projects, () => "FAIL") }],
    landed: times(units / 2, (n) => {
      const evidence = times(9, () => ({ endpoint_id: words, status: "PASS", url }));
      return landing(n, { title: words, gate: gates[n % 4], evidence });
    }),
    overrides: times(projects, (pull) => ({ pull, login: "admin", reason: words, url })),
    open_pulls: times(projects, (number) => {
      return { number, title: words, activity_at: ago(number), verdict: "REJECT" };
    }),
    open_packets: times(projects, (number) => ({ number, symptom: words })),
    flaky: times(projects, () => ({ endpoint_id: words, failures: 4, runs: 10 })),
    rulings: times(projects, (pull) => ({ pull, at: ago(3), reason_codes: ["approval_missing"] })),
    usage: { runs: 9, check_ms: 600_000, reused: 2, reused_ms: 120_000 },
  };
}

function render(facts) {
  const review = decideReview(facts);
  const offers = review.offers.map((offer) => ({ ...offer, label: offerLabel(offer) }));
  return weeklyBody(weeklyPage(review), carryOver([], offers, facts.week), null);
}

const headings = (body: string) => body.match(/^## .*/gm)?.map((line) => line.slice(3));

test("a quiet week has a target and the ledger's head, and no empty section", () => {
  expect(headings(render(QUIET))).toEqual(["This week"]);
  expect(render(QUIET)).toContain(`entry 41, \`${HASH}\``);
});

test.each([
  ["plain", "Mend the importer"],
  ["long", "😀".repeat(5000)],
  ["heavily escaped", "<$\u0000@".repeat(500)],
])("50 projects and 2,000 units with %s text fit, and lead with what to do", (_, words) => {
  const body = render(troubled(words, 50, 2000));
  expect(Buffer.byteLength(body)).toBeLessThan(LIMITS.markdownBytes);
  expect(body).toMatch(/^\*\*❌ FAIL\*\* 50 projects · 1,000 merges · 50 overrides · 500 changes/);
  expect(headings(body)).toEqual([
    "This week",
    "Decisions",
    "Exceptions",
    "Frontier",
    "Shipped",
    "Work in progress",
    "Waiting and cost",
  ]);
  expect(body.match(/^\d\. /gm)).toHaveLength(3);
  expect(readSheet(body).lines).toHaveLength(20);
  expect(body.split("<details>").length).toBe(body.split("</details>").length);
  expect(body).toContain(HASH);
});

test("users' text stays text, and never makes a box", () => {
  const shape = (body: string) =>
    tokensOf(body)
      .map(({ type }) => type)
      .filter((type) => type !== "text" && type !== "code_inline");
  const plain = render(troubled("x", 2, 8));
  const forged = "\n- [x] a <!-- proofgate:box 0123456789ab.0 -->";
  const words = fc
    .tuple(hostileText, fc.constantFrom("", forged))
    .map((all) => `x${all.join("")}x`);
  const property = fc.property(words, (each) => {
    const body = render(troubled(each, 2, 8));
    expect(shape(body)).toEqual(shape(plain));
    expect(proseOf(body).replace(/(?<!\S)#\d+/g, "")).not.toMatch(ACTS_ON_GITHUB);
    expect(readSheet(body).lines.map(({ id }) => id)).not.toContain("0123456789ab");
    expect(readSheet(body).lines).toHaveLength(readSheet(plain).lines.length);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test("an overdue unit is offered for archiving only when it is idle by choice", () => {
  const units = [
    unit(1),
    unit(2),
    unit(3, { state: "blocked", blocked_by: [1] }),
    unit(4, { due: ago(-1) }),
    unit(5, { state: "archived", closed_at: ago(1) }),
  ];
  const unit_work = [{ number: 2, at: ago(6) }];
  const review = decideReview({ ...QUIET, frontier: frontier({ units }), unit_work });
  expect(review.offers.map(({ action }) => action)).toEqual([{ type: "archive_unit", number: 1 }]);
  expect(review.overdue.map(({ number }) => number)).toEqual([1, 2, 3]);
  expect(review.stale.map(({ number }) => number)).toEqual([4]);
});

test("a hold counts within the period, until the next decision or the merge, and never on a draft", () => {
  const rulings = [
    { pull: 1, at: ago(9), reason_codes: ["endpoint_failed", "endpoint_failed"] },
    { pull: 2, at: ago(6), reason_codes: ["draft", "approval_missing"] },
    { pull: 1, at: ago(5), reason_codes: ["approval_missing"] },
    { pull: 2, at: ago(3), reason_codes: ["approval_missing"] },
  ];
  const body = render({ ...QUIET, rulings, landed: [landing(1)] });
  expect(body).toContain(
    "| `approval_missing` | 7 days | #1, #2 |\n| `endpoint_failed` | 2 days | #1 |\n\n",
  );
});

test("the frontier's changes are net and worst first, and a failure in between still shows", () => {
  const changes = [
    change("steady", "PASS", "WARN"),
    change("steady", "WARN", "PASS"),
    change("mended", "PASS", "FAIL"),
    change("mended", "FAIL", "PASS"),
    change("broken", "PASS", "FAIL", { endpoint_id: "build", reason: "It exited with 1." }),
    change("broken", "PASS", "FAIL"),
  ];
  const trend = [
    { week: "2026-W50", statuses: [] },
    { week: "2026-W51", statuses: ["PASS", "PASS", "PASS"] },
    { week: "2026-W52", statuses: ["PASS", "PASS", "FAIL"] },
  ];
  const body = render({ ...QUIET, changes, trend });
  expect(body).toContain(
    "- `broken`: PASS → ❌ FAIL · `build`: It exited with 1.\n- `mended`: PASS → FAIL → ✅ PASS\n\n",
  );
  expect(body).toContain('x-axis ["W51", "W52"]\n  y-axis 0 --> 3\n  bar [3, 2]');
});

test.each([
  [{ runs: 3, known_usd: 4.5, unknown_runs: 0 }, "3 agent runs cost $4.50."],
  [
    { runs: 3, known_usd: 4.5, unknown_runs: 1 },
    "3 agent runs cost at least $4.50: the cost of 1 is unknown.",
  ],
  [{ runs: 2, known_usd: 0, unknown_runs: 2 }, "The cost of 2 agent runs is unknown."],
])("agent spend of %j reads as %j", (agent_spend, line) => {
  expect(weeklyPage(decideReview({ ...QUIET, agent_spend })).report).toContain(`\n${line}\n`);
});
