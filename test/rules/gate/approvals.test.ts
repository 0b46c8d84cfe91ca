import { describe, expect, it } from "vitest";
import { parseCodeowners } from "../../../src/model/codeowners.js";
import { teamsInPlay } from "../../../src/rules/gate/approvals/owners.js";
import { type Case, codesOf, decide } from "../../support/gate-cases.js";
import {
  approval,
  bound,
  CONFIG,
  daysLater,
  diff,
  EARLIER,
  failed,
  HEAD,
  OUTDATED,
  otherCheck,
  person,
  policy,
  statement,
  target,
} from "../../support/gate-facts.js";

const gated = (gate) => policy({ gate });
const by = (rest) => ({ approvals: [approval("reviewer", rest)] });
const owned = (file, gate = { lane: "escalate" }) =>
  policy({ gate, code_owners: parseCodeowners(file) });

describe("lanes", () => {
  const rules = policy({
    endpoints: [target("build", { pin: ["scripts", "judge.mjs"] })],
    gate: {
      agent_authors: ["Coder[bot]", "@assistant"],
      rules: [
        { paths: ["docs", ".github", ".claude", "scripts", "CODEOWNERS"], lane: "self" },
        { paths: ["docs/legal"], lane: "escalate" },
        { paths: ["docs/legal/README.md"], lane: "self" },
      ],
    },
  });
  it.each([
    [["src/a.ts"], "review"],
    [[], "review"],
    [["docs/a.md"], "self"],
    [["docs/legal/terms.md"], "escalate"],
    [["docs/legal/README.md"], "self"],
    [["docs/a.md", "src/a.ts"], "review"],
    [["docs/legal/terms.md => docs/terms.md"], "escalate"],
    [[".github/FUNDING.yml"], "self"],
    [[CONFIG], "escalate"],
    [[".github/proofgate.yaml"], "escalate"],
    [[".github/workflows/ci.yml"], "escalate"],
    [[".github/actions/x/action.yml"], "escalate"],
    [["CODEOWNERS"], "escalate"],
    [["docs/CODEOWNERS"], "escalate"],
    [[".claude/settings.local.json"], "escalate"],
    [["judge.mjs"], "escalate"],
    [["scripts/build.mjs"], "escalate"],
  ])("%j is %s", (paths, lane) => {
    expect(decide({ diff: diff(paths), policy: rules }).lane).toBe(lane);
  });

  it.each([
    [{ from_agent_run: true }, "review", ["unit_missing"]],
    [{ author: person("coder[bot]") }, "review", ["unit_missing"]],
    [{ author: person("assistant") }, "review", ["unit_missing"]],
    [{ author: person("coder") }, "self", []],
    [{ author: null }, "self", []],
  ])("for the author of %j", (pull, lane, codes) => {
    const decision = decide({
      pull,
      diff: diff(["docs/a.md"]),
      policy: { ...rules, endpoints: [] },
    });
    expect([decision.lane, codesOf(decision)]).toEqual([lane, codes]);
  });

  it("asks for all that any of its lanes asks", () => {
    const gate = { lanes: { escalate: { rollback_plan: true } } };
    const decision = decide({
      diff: diff(["src/a.ts", "CODEOWNERS"]),
      policy: owned("* @other", gate),
    });
    expect(codesOf(decision)).toEqual(["rollback_plan_missing", "owner_approval_missing"]);
  });

  it("never asks less for touching one more path", () => {
    const strict = gated({ lanes: { review: { approvals: 2 } } });
    const decision = decide({ diff: diff(["src/a.ts", "CODEOWNERS"]), policy: strict });
    expect(decision).toMatchObject({ lane: "escalate", approvals_needed: 2, verdict: "DEGRADE" });
  });
});

describe("who counts", () => {
  const own = { approvals: [approval("author")] };
  const two = gated({ lanes: { review: { approvals: 2 } } });
  const team = gated({ rules: [{ paths: ["src"], approvers: ["@Acme/Core"] }] });
  const members = (...people) => ({ owner: "@acme/core", people });
  const memberAndOther = {
    approvals: [approval("a", { teams: ["@acme/core"] }), approval("other")],
    policy: gated({
      lanes: { review: { approvals: 2 } },
      rules: [{ paths: ["src"], approvers: ["@acme/core"] }],
    }),
  };
  const pair = gated({
    lanes: { review: { approvals: 2 } },
    rules: [{ paths: ["src"], approvers: ["a", "b"] }],
  });
  it.each<Case>([
    ["a GitHub review", by({ source: "review" }), []],
    ["the author", own, ["approval_missing"]],
    ["the author as sole writer", { ...own, sole_writer: true }, []],
    [
      "the author where that is allowed",
      { ...own, policy: gated({ allow_self_approval: true }) },
      [],
    ],
    [
      "a sole writer where that is off",
      { ...own, sole_writer: true, policy: gated({ allow_self_approval: false }) },
      ["approval_missing"],
    ],
    ["someone who pushed", by({ pushed: true }), ["approval_missing"]],
    ["a bot", { approvals: [approval("coder[bot]")], sole_writer: true }, ["approval_missing"]],
    ["another App", by({ via_app: true }), ["approval_missing"]],
    ["someone who lost write access", by({ role: "triage" }), ["approval_missing"]],
    ["an edited comment", by({ withdrawn: "edited" }), ["approval_missing"]],
    [
      "a new approval after a lapsed one",
      { approvals: [approval("reviewer", { bound: OUTDATED }), approval()] },
      [],
    ],
    [
      "a lapsed approval that is not needed",
      { approvals: [approval("other", { bound: OUTDATED }), approval()] },
      [],
    ],
    [
      "one person twice",
      { approvals: [approval(), approval("reviewer", { source: "review" })], policy: two },
      ["approval_missing"],
    ],
    ["two people", { approvals: [approval(), approval("other")], policy: two }, []],
    [
      "one lapsed of two needed",
      { ...by({ bound: OUTDATED }), policy: two },
      ["approval_lapsed", "approval_missing"],
    ],
    ["nobody, in the self lane", { approvals: [], policy: gated({ lane: "self" }) }, []],
    ["a member of the team", { ...by({ teams: ["@acme/core"] }), policy: team }, []],
    [
      "a member of another team",
      { ...by({ teams: ["@acme/docs"] }), policy: team },
      ["owner_approval_missing"],
    ],
    [
      "one of two named approvers",
      { approvals: [approval("a"), approval("c")], policy: pair },
      ["owner_approval_missing"],
    ],
    [
      "an owner whose approval lapsed, beside another's",
      {
        approvals: [approval(), approval("other", { bound: OUTDATED })],
        policy: owned("* @other"),
      },
      ["owner_approval_missing", "approval_lapsed"],
    ],
    [
      "an owner who cancelled, beside another's",
      {
        approvals: [approval(), approval("other", { withdrawn: "cancelled" })],
        policy: owned("* @other"),
      },
      ["owner_approval_missing"],
    ],
    [
      "anyone, where the only owner is an e-mail address",
      { policy: owned("* owner@example.com") },
      [],
    ],
    [
      "anyone, where the author is gone",
      { pull: { author: null }, policy: owned("* @reviewer") },
      [],
    ],
    [
      "not just anyone, where the owner may approve their own",
      { policy: owned("* @author", { lane: "escalate", allow_self_approval: true }) },
      ["owner_approval_missing"],
    ],
    [
      "anyone, where the author is the owning team",
      { policy: owned("* @acme/core"), owner_people: [members("@author")] },
      [],
    ],
    [
      "not just anyone, where that team has another",
      { policy: owned("* @acme/core"), owner_people: [members("@author", "@other")] },
      ["owner_approval_missing"],
    ],
    [
      "anyone, where the owner has no write access",
      { policy: owned("* @gone"), owner_people: [{ owner: "@gone", people: [] }] },
      [],
    ],
    [
      "not just anyone, where another owner has",
      { policy: owned("* @other"), owner_people: [{ owner: "@gone", people: [] }] },
      ["owner_approval_missing"],
    ],
    [
      "not just anyone, where an approver is misspelt",
      {
        policy: gated({ rules: [{ paths: ["src"], approvers: ["@gone"] }] }),
        owner_people: [{ owner: "@gone", people: [] }],
      },
      ["owner_approval_missing"],
    ],
    [
      "a team's only member and another, of two needed",
      { ...memberAndOther, owner_people: [members("@a")] },
      [],
    ],
    [
      "one member and another, of a team that is not known",
      memberAndOther,
      ["owner_approval_missing"],
    ],
    ["a code owner", { policy: owned("* @Reviewer") }, []],
    ["someone who is not the owner", { policy: owned("* @other") }, ["owner_approval_missing"]],
    [
      "anyone, where the lane asks for no owner",
      { policy: owned("* @other", { lane: "review" }) },
      [],
    ],
    ["anyone, where no one owns the path", { policy: owned("/docs/ @other") }, []],
    ["anyone, where the author is the only owner", { policy: owned("* @author") }, []],
    [
      "not just anyone, where the author has a co-owner",
      { policy: owned("* @author @other") },
      ["owner_approval_missing"],
    ],
    [
      "anyone, where the only owner pushed and approves",
      { approvals: [approval(), approval("other", { pushed: true })], policy: owned("* @other") },
      [],
    ],
    [
      "not an owner who pushed, alone",
      { approvals: [approval("other", { pushed: true })], policy: owned("* @other") },
      ["approval_missing"],
    ],
    [
      "one owner for two paths' owners",
      { diff: diff(["src/a", "db/a"]), policy: owned("/src @reviewer\n/db @other") },
      ["owner_approval_missing"],
    ],
  ])("%s", (_, parts, codes) => {
    expect(codesOf(decide(parts))).toEqual(codes);
  });

  it.each([{ via_app: true }, { role: "read" }, { withdrawn: "cancelled" }, { bound: OUTDATED }])(
    "still waits for an owner who pushed, whose word is %j",
    (flaw) => {
      const approvals = [approval(), approval("other", { pushed: true, ...flaw })];
      expect(codesOf(decide({ approvals, policy: owned("* @other") }))).toEqual([
        "owner_approval_missing",
      ]);
    },
  );

  it("names only the teams that this change can need", () => {
    const rules = owned("/src @acme/Core @someone\n/db @acme/data", {
      rules: [{ paths: ["src"], lane: "escalate", approvers: ["@acme/leads"] }],
    });
    expect(teamsInPlay(diff(["src/a.ts"]), rules)).toEqual(["@acme/core", "@acme/leads"]);
    expect(teamsInPlay(diff(["db/a.sql"]), rules)).toEqual([]);
  });
});

describe("the list of approvals", () => {
  it.each([
    [approval("coder[bot]"), "ignored", "bot"],
    [approval("a", { via_app: true }), "ignored", "another App"],
    [approval("a", { role: "read" }), "ignored", "write access"],
    [approval("author"), "ignored", "The author"],
    [approval("a", { pushed: true }), "ignored", "pushed"],
    [approval("a", { withdrawn: "cancelled" }), "withdrawn", "cancelled"],
    [approval("a", { withdrawn: "edited" }), "withdrawn", "edited"],
    [approval("a", { withdrawn: "deleted" }), "withdrawn", "deleted"],
    [approval("a", { withdrawn: "dismissed" }), "withdrawn", "dismissed"],
  ])("says why one does not count, case %#", (given, state, why) => {
    expect(decide({ approvals: [given] }).approvals).toMatchObject([
      { state, why: expect.stringContaining(why) },
    ]);
  });

  it("shows of each person the latest that came closest", () => {
    const lapsed = (day) =>
      approval("a", { bound: OUTDATED, at: daysLater(day), url: `day-${day}` });
    const cancelled = approval("a", { withdrawn: "cancelled", at: daysLater(3) });
    expect(decide({ approvals: [lapsed(1), lapsed(2), cancelled] }).approvals).toMatchObject([
      { state: "lapsed", url: "day-2" },
    ]);
  });

  it("keeps those that count in sight, by name, however many don't", () => {
    const readers = Array.from({ length: 60 }, (_, index) =>
      approval(`m${index}`, { role: "read" }),
    );
    const { approvals } = decide({ approvals: [approval("z"), ...readers, approval("a")] });
    expect(approvals).toHaveLength(50);
    expect(approvals.slice(0, 3).map(({ login }) => login)).toEqual(["a", "z", "m0"]);
  });
});

describe("what an approval is bound to", () => {
  const differs = (cause) => ({ sameness: { kind: "differs", cause, path: "a.png" } });

  it("survives a rebase that leaves the change the same", () => {
    expect(decide(by({ bound: bound({ head: EARLIER }) })).verdict).toBe("ACCEPT");
  });

  it.each([
    [differs("content"), "the content of `a.png` changed"],
    [differs("mode"), "the file mode of `a.png` changed"],
    [differs("path_added"), "now also touches `a.png`"],
    [differs("path_dropped"), "no longer touches `a.png`"],
    [differs("base_changed_file"), "the base branch changed `a.png` too"],
    [{ base_ref: "release" }, "from `release` to `main`"],
    [{ plans_digest: "other" }, "objective, scope or acceptance"],
    [{ sameness: { kind: "unknown" } }, "can't be proven"],
    [{ base_ref: null }, "can't be proven"],
    [{ plans_digest: null }, "can't be proven"],
  ])("lapses on %j", (change, why) => {
    const { reasons } = decide(by({ bound: bound({ head: EARLIER, ...change }) }));
    expect(reasons).toMatchObject([
      { code: "approval_lapsed", message: expect.stringContaining(why) },
    ]);
    expect(reasons[0]?.message).toContain(EARLIER.slice(0, 7));
  });
});

describe("rejections, holds and overrides", () => {
  const said = (change) => [statement("admin", { text: "Urgent", bound: bound(change) })];
  const failing = { evidence: [failed()] };
  it.each<Case>([
    ["a rejection after a rebase", { rejections: said({ head: EARLIER }) }, ["rejected"]],
    [
      "a rejection of what may be the same",
      { rejections: said({ sameness: { kind: "unknown" } }) },
      ["rejected"],
    ],
    ["a rejection of another change", { rejections: said(OUTDATED) }, []],
    ["a rejection for another base", { rejections: said({ base_ref: "release" }) }, []],
    ["a rejection of another plan", { rejections: said({ plans_digest: "other" }) }, []],
    ["a hold after a push", { holds: said(OUTDATED) }, ["hold"]],
    ["an override", { ...failing, overrides: said({}) }, []],
    [
      "an override of another head",
      { ...failing, overrides: said({ head: EARLIER }) },
      ["endpoint_failed"],
    ],
    [
      "an override for another base",
      { ...failing, overrides: said({ base_ref: "release" }) },
      ["endpoint_failed"],
    ],
    [
      "an override for an unknown base",
      { ...failing, overrides: said({ base_ref: null }) },
      ["endpoint_failed"],
    ],
    ["a stack that passes below", { stacked_on: [{ number: 6, verdict: "ACCEPT" }] }, []],
    [
      "a stack that waits below",
      { stacked_on: [{ number: 6, verdict: "DEGRADE" }] },
      ["dependency_open"],
    ],
    [
      "a stack not judged below",
      { stacked_on: [{ number: 6, verdict: null }] },
      ["dependency_open"],
    ],
  ])("%s", (_, parts, codes) => {
    expect(codesOf(decide(parts))).toEqual(codes);
  });

  it("shows the latest of two overrides", () => {
    const overrides = [statement("a"), statement("b", { at: daysLater(0.5) })];
    expect(decide({ ...failing, overrides }).override?.login).toBe("b");
  });

  it("keeps what an override lifted", () => {
    expect(decide({ ...failing, overrides: said({}) })).toMatchObject({
      verdict: "ACCEPT",
      override: { login: "admin", text: "Urgent" },
      overridden: [{ code: "endpoint_failed" }],
    });
  });
});

describe("auto-merge", () => {
  const automatic = gated({ auto_merge: "squash" });
  it.each<[string, Case[1], boolean]>([
    ["ACCEPT", {}, true],
    [
      "other checks that GitHub passes",
      { other_checks: [otherCheck("a", "success"), otherCheck("b", "skipped")] },
      true,
    ],
    ["a neutral check", { other_checks: [otherCheck("a", "neutral")] }, true],
    ["DEGRADE", { approvals: [] }, false],
    ["a pending check", { other_checks: [otherCheck("a", "pending")] }, false],
    ["a failing check", { other_checks: [otherCheck("a", "failure")] }, false],
    ["a conflict", { pull: { conflicting: true } }, false],
    ["a stack", { stacked_on: [{ number: 6, verdict: "ACCEPT" }] }, false],
    [
      "an overridden hold",
      { holds: [statement("reviewer")], overrides: [statement("admin")] },
      false,
    ],
    ["an overridden draft", { pull: { draft: true }, overrides: [statement("admin")] }, false],
    ["shadow mode", { policy: gated({ auto_merge: "squash", shadow: true }) }, false],
    ["the default policy", { policy: policy() }, false],
  ])("%s", (_, parts, merges) => {
    expect(decide({ policy: automatic, ...parts }).actions).toEqual(
      merges ? [{ type: "merge", method: "squash", head: HEAD }] : [],
    );
  });
});
