import { describe, expect, it } from "vitest";
import { draftSchema } from "../../../src/model/agent/plan/draft.js";
import { reviewAnswerSchema } from "../../../src/model/agent/review/findings.js";
import { operationSchema } from "../../../src/model/requests/operation.js";
import { readAnswer } from "../../../src/rules/agent/errand/answer.js";
import { decideErrand } from "../../../src/rules/agent/errand/decide.js";
import { reviewMark, reviewOrders } from "../../../src/rules/agent/errand/order.js";
import { decideDraft } from "../../../src/rules/agent/plan/decide.js";
import { decideReview, spansOf } from "../../../src/rules/agent/review/decide.js";
import { standingOrders } from "../../../src/rules/commands/standing.js";
import { defaultPolicy } from "../../../src/rules/gate/default-policy.js";
import { said } from "../../support/said.js";

describe("decideErrand", () => {
  const tried = (outcome, more = {}) => ({ outcome, agent: "a", fix: null, skipped: [], ...more });
  const start = (...chain) => [{ type: "start", chain }];
  const agents = { chain: ["a", "b"], max_attempts: 4 };
  const garbled = tried("invalid_result");

  it.each([
    ["a new command", {}, "start", start("a", "b")],
    ["an edit or a push before the start", { unchanged: false }, "changed", []],
    ["a closing before the start", { open: false }, "closed", []],
    ["a run", { attempts: [tried(null)], unchanged: false }, "running", []],
    [
      "a closing during a run",
      { attempts: [tried(null)], open: false },
      "closed",
      [{ type: "cancel" }],
    ],
    ["the removal of agents before the start", { agents: null }, "agents_off", []],
    [
      "the removal of agents during a run",
      { attempts: [tried(null)], agents: null },
      "agents_off",
      [{ type: "cancel" }],
    ],
    ["an answer", { attempts: [tried("delivered")] }, "delivered", []],
    ["a garbled answer", { attempts: [garbled] }, "start", start("b")],
    ["a hung agent", { attempts: [tried("timed_out")] }, "start", start("b")],
    ["the chain's end", { attempts: [garbled, tried("quota", { agent: "b" })] }, "failed", []],
    ["max_attempts", { attempts: [garbled], agents: { ...agents, max_attempts: 1 } }, "failed", []],
    ["a refused plan", { attempts: [tried("refused")] }, "failed", []],
    ["a pause", { attempts: [tried("cancelled")] }, "start", start("a", "b")],
    ["a run cancelled by hand", { attempts: [tried("cancelled", { fix: "Ask." })] }, "failed", []],
  ])("after %s", (_name, facts, code, actions) => {
    const usual = { open: true, unchanged: true, agents, attempts: [] };
    expect(decideErrand({ ...usual, ...facts })).toMatchObject({ reason_codes: [code], actions });
  });
});

describe("readAnswer", () => {
  const review = { summary: "Fine.", findings: [] };
  const read = (answer, more = {}) =>
    readAnswer(
      { ending: "finished", problem: null, answer, ...more },
      reviewAnswerSchema,
      defaultPolicy().secrets,
    );

  it.each([
    JSON.stringify({ ...review, event: "APPROVE" }),
    `I read {it}.\n${JSON.stringify(review, null, 2)}\nMind the {braces}.`,
    `I read {it}.\n\`\`\`json\n${JSON.stringify(review)}\n\`\`\`\nMind the {braces}.`,
  ])("takes the fields that were asked for from %j", (answer) => {
    expect(read(answer)).toEqual({ answer: review });
  });

  it.each([
    [null, "It gave no answer."],
    ["Approved!", "Its answer is not one JSON object."],
    ['{"summary": "Cut sho', "Its answer is not one JSON object."],
    ['{"summary": " "}', "In its answer, `summary` may not be empty; `findings` must be a list."],
  ])("says what is wrong with %j", (answer, detail) => {
    expect(read(answer)).toEqual({ outcome: "invalid_result", detail });
  });

  it.each([
    ["timed_out", "timed_out"],
    ["unguarded", "refused"],
    ["failed", "invalid_result"],
    ["quota", "quota"],
  ])("takes no answer from a run that ended as %s", (ending, outcome) => {
    expect(read(JSON.stringify(review), { ending })).toMatchObject({ outcome });
  });

  it("redacts a credential behind JSON's escapes, and keeps nothing that can't be stored", () => {
    const token = `p_${"a1".repeat(18)}`;
    const { summary } = read(
      `{"summary": "\\u0067h${token} \\u0000\\ud800", "findings": []}`,
    ).answer;
    expect(summary).not.toContain(token);
    expect(summary).toMatch(/ \ufffd\ufffd$/);
  });
});

describe("decideDraft", () => {
  const work = {
    objective: "Sorted.",
    next_pointer: "Sort.",
    may: ["a.txt"],
    acceptance: ["It is."],
  };
  const citing = (...cites) => ({ claims: [{ text: "It is so.", cites }] });
  const step = (more) => ({ ...work, title: "A step", ...more });
  const known = { files: [{ path: "a.txt", lines: 3 }], commits: ["abcdef1"], misreadings: [] };
  const decide = (fields, facts = {}) =>
    decideDraft({
      draft: draftSchema.parse({ ...work, ...citing("a.txt:1"), ...fields }),
      ...known,
      ...facts,
    });

  it("offers a plan whose citations all exist", () => {
    const steps = [step({}), step({ after: [1] })];
    expect(decide({ ...citing("./a.txt:3", "a.txt:1-3", "ABCDEF1"), steps })).toMatchObject({
      verdict: "ACCEPT",
      actions: [{ type: "offer_adoption" }],
    });
  });

  it.each([
    [{ claims: [] }, "citation_missing"],
    [citing(), "citation_missing"],
    ...["a.txt", "a.txt:0", "a.txt:4", "a.txt:2-4", "a.txt:3-1", "../a.txt:1", "1234567"].map(
      (written) => [citing("a.txt:1", written), "citation_false"],
    ),
    [{ may: ["!a.txt"] }, "plan_incomplete"],
    [{ may: [], steps: [step({})] }, "plan_incomplete"],
    [{ steps: [step({ acceptance: [] })] }, "plan_incomplete"],
    [{ steps: [step({ after: [1] })] }, "step_order"],
    [{ steps: [step({ after: [2] }), step({})] }, "step_order"],
  ])("refuses %j", (fields, code) => {
    expect(decide(fields)).toMatchObject({ verdict: "REJECT", reason_codes: [code], actions: [] });
  });

  it("takes no citation on trust in a repository that is too large to list", () => {
    expect(decide({}, { files: null }).faults[0].message).toContain("too many files");
  });

  it("can't be got round by asking for an adoption", () => {
    const { error } = operationSchema.safeParse({ type: "adopt_plan" });
    expect(error.issues[0].message).toContain("must be one of");
  });
});

describe("a review", () => {
  const spans = spansOf(
    "@@ -1,2 +1,3 @@\n a\n+@@ -1 +50 @@\n b\n@@ -9 +10 @@\n-c\n+d\n@@ -20 +20,0 @@\n-e",
  );
  const places = [3, 4, 10, 20, 50, null].map((line) => ({ path: "a.txt", line }));
  const facts = {
    open: true,
    reviewed_head: "a",
    present_head: "a",
    places,
    shown: [{ path: "a.txt", spans }],
  };

  it("opens conversations only on lines that the diff shows", () => {
    expect(decideReview(facts).actions).toEqual([{ type: "comment", threads: [0, 2] }]);
  });

  it("is marked after a push, and dropped after a closing", () => {
    expect(decideReview({ ...facts, present_head: "b" }).reason_codes).toEqual(["stale"]);
    expect(decideReview({ ...facts, open: false }).actions).toEqual([]);
  });

  it("is of the head that its asker saw, and no leave to run a fork's code", () => {
    const binding = { head: "a", merge_base: "b", base_ref: "main", plans_digest: null };
    const run = said(1, "admin /run", { binding });
    const review = said(2, "admin /run Review", { binding, about: reviewMark(3) });
    const comments = [run, review].map(({ post }) => ({ ...post, edited: false }));

    expect(reviewOrders([run, review], 7, 3)).toMatchObject([{ covers: "a", merge_base: "b" }]);
    expect(standingOrders([run, review], { comments, reviews: [] }).run_permits).toEqual([run]);
  });
});
