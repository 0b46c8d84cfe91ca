import { expect, test } from "vitest";
import { gateSchema } from "../../../src/model/config/gate.js";
import { decideRecord } from "../../../src/rules/records/decide.js";

const person = (id: number, login: string) => ({ id, login, is_bot: login.endsWith("[bot]") });
const [author, reviewer, admin] = [person(1, "author"), person(2, "reviewer"), person(3, "admin")];
const by = (who, rest = {}) => ({ person: who, role: "write", teams: [], digest: "now", ...rest });

function decide(facts = {}, { gate = {}, ...policy } = {}) {
  return decideRecord(
    {
      kind: "decision",
      open: true,
      digest: "now",
      missing_fields: [],
      use: null,
      has_needs_info: false,
      private_repository: true,
      author,
      author_can_write: true,
      sole_writer: false,
      approvals: [],
      rejected_by: [],
      follow_up_opened: false,
      asked_round: null,
      due_on: null,
      today: "2026-12-28",
      ...facts,
    },
    { lane: "review", approvers: [], due_days: null, gate: gateSchema.parse(gate), ...policy },
  );
}

const approved = { approvals: [by(reviewer)] };
const use = (ruling: string) => ({ use: { ruling, phrase: "code" } });
const TWO = { lanes: { review: { approvals: 2 } } };
const NONE = { approvals: 0 };
const LAX = { allow_self_approval: true, lanes: { self: NONE, review: NONE, escalate: NONE } };
const MISSING = "DEGRADE approval_missing";

test.each([
  ["the self lane", {}, { lane: "self" }, "ACCEPT"],
  ["no approval", {}, {}, MISSING],
  ["an approval", approved, {}, "ACCEPT"],
  ["a gap", { ...approved, missing_fields: ["Context"] }, {}, "DEGRADE record_incomplete"],
  ["an edit", { ...approved, digest: "later" }, {}, "DEGRADE approval_lapsed approval_missing"],
  ["the author", { approvals: [by(author)] }, {}, MISSING],
  ["the only writer", { approvals: [by(author)], sole_writer: true }, {}, "ACCEPT"],
  ["a bot", { approvals: [by(person(4, "coder[bot]"))] }, {}, MISSING],
  ["lost access", { approvals: [by(reviewer, { role: "read" })] }, {}, MISSING],
  ["one person twice", { approvals: [by(reviewer), by(reviewer)] }, { gate: TWO }, MISSING],
  ["two of two", { approvals: [by(reviewer), by(admin)] }, { gate: TWO }, "ACCEPT"],
  ["no named approver", approved, { approvers: ["@admin"] }, "DEGRADE owner_approval_missing"],
  ["a named approver", approved, { approvers: ["@Reviewer"] }, "ACCEPT"],
  ["the author as the only approver", approved, { approvers: ["@author"] }, "ACCEPT"],
  ["a team", { approvals: [by(admin, { teams: ["@a/b"] })] }, { approvers: ["@a/b"] }, "ACCEPT"],
  ["a rejection", { ...approved, rejected_by: ["admin"] }, {}, "REJECT rejected"],
  ["a free use", use("free"), {}, "ACCEPT"],
  ["a use that needs review", use("review"), { lane: "self" }, MISSING],
  ["a forbidden use", { ...approved, ...use("forbidden") }, {}, "REJECT use_forbidden"],
  ["a public decision", { ...approved, private_repository: false }, {}, "ACCEPT"],
])("%s", (_name, facts, policy, expected) => {
  const { verdict, reasons } = decide(facts, policy);
  expect([verdict, ...reasons.map(({ code }) => code)].join(" ")).toBe(expected);
});

test.each(["hiring", "evaluation"])(
  "no configuration accepts %s without another person",
  (kind) => {
    for (const lane of ["self", "review", "escalate"]) {
      const facts = { kind, sole_writer: true, ...use("free") };
      const verdictWith = (approvals) =>
        decide({ ...facts, approvals }, { lane, gate: LAX }).verdict;
      expect([[], [by(author)], [by(reviewer)]].map(verdictWith)).toEqual([
        "DEGRADE",
        "DEGRADE",
        "ACCEPT",
      ]);
    }
  },
);

test.each(["one_on_one", "hiring", "evaluation"])(
  "%s is refused in public, and asks nothing",
  (kind) => {
    const facts = { kind, private_repository: false, missing_fields: ["Blockers"], ...approved };
    expect(decide(facts, { due_days: 7, approvers: ["@admin"] })).toMatchObject({
      verdict: "REJECT",
      reasons: [{ code: "public_repository" }],
      missing_fields: [],
      actions: [],
    });
  },
);

const opens = (due_on: string) => [{ type: "set_due_date", due_on }, { type: "open_follow_up" }];
const asks = (round: number) => [{ type: "ask_reviewer", reviewers: ["@admin"], round }];
const RETRO = { lane: "self", due_days: 7 };
const NAMED = { approvers: ["@admin", "@author"] };

test.each([
  ["accepted", {}, RETRO, opens("2027-01-04")],
  ["with a date", { due_on: "2027-02-01" }, RETRO, opens("2027-02-01")],
  ["already followed up", { follow_up_opened: true }, RETRO, []],
  ["closed", { open: false }, { ...RETRO, ...NAMED }, []],
  ["an outsider's", { author_can_write: false }, RETRO, []],
  ["an outsider's, approved", { author_can_write: false, ...approved }, RETRO, opens("2027-01-04")],
  ["waiting", {}, { due_days: 7, ...NAMED }, asks(0)],
  ["edited while waiting", { asked_round: 0, digest: "later" }, NAMED, []],
  ["edited after an approval", { asked_round: 0, digest: "later", ...approved }, NAMED, asks(1)],
  ["incomplete", { missing_fields: ["Gap"] }, NAMED, [{ type: "add_label", label: "needs-info" }]],
])("the actions of a record that is %s", (_name, facts, policy, actions) => {
  expect(decide(facts, policy).actions).toEqual(actions);
});
