import { describe, expect, test } from "vitest";
import { decideNote, type NoteFacts } from "../../../src/rules/notes/decide.js";
import { isNearDuplicate } from "../../../src/rules/notes/similar.js";

const approval = {
  login: "reviewer",
  url: "https://example.com/1",
  at: "2026-03-01T10:00:00.000Z",
};

function factsWith(merge: Partial<NoteFacts["merge"]>, rest: Partial<NoteFacts> = {}): NoteFacts {
  return {
    note: {
      kind: "decision",
      text: "Retry failed uploads with exponential backoff.",
      source: { type: "packet", packet: 3 },
      author: "author",
      paths: ["src/upload.ts"],
    },
    arrival: { commit: null, written_at: approval.at, earlier_approvals: [] },
    holds_secret: false,
    in_change: true,
    alike: [],
    merge: { pull: 4, gate: "passed", approvals: [approval], reverted: false, ...merge },
    ...rest,
  };
}

const arrival = (written_at: string, earlier_approvals: string[] = []) => ({
  arrival: { commit: null, written_at, earlier_approvals },
});

describe("decideNote", () => {
  test.each([
    ["a self lane", factsWith({ approvals: [] }), "not_approved"],
    ["an override", factsWith({ gate: "overridden", approvals: [] }), "overridden"],
    ["a merge round the gate", factsWith({ gate: "not_passed" }), "round_the_gate"],
    ["a later edit", factsWith({}, arrival("2026-03-01T10:00:01.000Z")), "after_approval"],
    [
      "an edit in the same second",
      factsWith({}, arrival(approval.at, [approval.url])),
      "after_approval",
    ],
    ["a dropped commit", factsWith({}, { in_change: false }), "not_in_change"],
    ["a secret", factsWith({}, { holds_secret: true }), "holds_secret"],
    ["a revert that came first", factsWith({ reverted: true }), "reverted"],
  ])("refuses for %s", (_name, facts, code) => {
    expect(decideNote(facts)).toMatchObject({
      verdict: "REJECT",
      reason_codes: [code],
      actions: [],
    });
  });

  test("names only those who approved with the text in sight", () => {
    const later = { login: "admin", url: "https://example.com/2", at: "2026-03-01T12:00:00.000Z" };
    const facts = factsWith({ approvals: [approval, later] }, arrival("2026-03-01T11:00:00.000Z"));
    expect(decideNote(facts).actions).toMatchObject([{ approved_by: ["admin"], joined_to: null }]);
  });

  test("joins the oldest note that says the same", () => {
    const alike = [
      { id: 1, text: "Never retry failed uploads with exponential backoff." },
      { id: 2, text: "We retry the failed uploads with an exponential backoff" },
      { id: 3, text: "Retry failed uploads with exponential backoff." },
    ];
    expect(decideNote(factsWith({}, { alike })).actions).toMatchObject([{ joined_to: 2 }]);
  });
});

test.each([
  [
    "Keep leases in PostgreSQL, not in memory.",
    "keep all leases in postgresql not in memory",
    true,
  ],
  [
    "Use the pool instead of one shared client.",
    "Use one shared client instead of the pool.",
    false,
  ],
  [
    "Retry each failed upload to storage up to 3 times.",
    "Retry each failed upload to storage up to 5 times.",
    false,
  ],
  [
    "Cache the replies of the billing service.",
    "Don't cache the replies of the billing service.",
    false,
  ],
  ["Use Redis for jobs.", "Use PostgreSQL for jobs.", false],
  ["!!!", "???", false],
])("%s / %s is a near-duplicate: %s", (one, other, expected) => {
  expect([isNearDuplicate(one, other), isNearDuplicate(other, one)]).toEqual([expected, expected]);
});
