import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { attemptOutcomeSchema, counts } from "../../../src/model/agent/attempt.js";
import { outcomeForBrakes } from "../../../src/rules/agent/endings.js";
import { decideLoop } from "../../../src/rules/agent/loop/decide.js";
import type { LoopFacts, LoopFeedback, Tried } from "../../../src/rules/agent/loop/facts.js";

const unit = {
  open: true,
  complete: true,
  has_scope: true,
  illegal_mode: null,
  plan_digest: "plan",
  by_writers: true,
};
const agents = { autonomy: 1, max_attempts: 4, chain: ["a", "b"] };
const order = { key: "round", login: "author", by_writer: true };
const approval = { id: 10, login: "reviewer", plan_digest: "plan" };
const READY: LoopFacts = {
  unit,
  agents,
  order,
  approval,
  attempts: [],
  answered: false,
  pull: null,
};

function tried(outcome: Tried["outcome"], more: Partial<Tried> = {}): Tried {
  const committed = outcome === "committed" && { tree: "tree", pull_number: 7 };
  const usual = {
    number: 1,
    round: "round",
    plan_digest: "plan",
    approval_id: 10,
    detail: "",
    fix: null,
    agent: "a",
  };
  const empty = { pull_number: null, skipped: [], feedback_keys: [], tree: null, violations: [] };
  return { ...usual, ...empty, ...committed, outcome, ...more };
}

const item = (kind: LoopFeedback["kind"]): LoopFeedback => ({ key: kind, kind, summary: "" });

function reviewed(
  kinds: LoopFeedback["kind"][],
  pull: Partial<LoopFacts["pull"]> = {},
  ...later: Tried[]
): Partial<LoopFacts> {
  return {
    attempts: [tried("committed"), ...later],
    pull: {
      number: 7,
      state: "open",
      taken_over: false,
      shared: false,
      feedback: kinds.map(item),
      ...pull,
    },
  };
}

const after = (...attempts: Tried[]) => ({ attempts });
const byPerson = { taken_over: true, shared: true };
const refusal = { violations: ["scope_violation x"] };

describe("decideLoop", () => {
  it.each<[string, Partial<LoopFacts>, string]>([
    ["no agents section", { agents: null }, "agents_off"],
    ["a closed unit", { unit: { ...unit, open: false } }, "unit_closed"],
    ["no label", { order: null }, "label_removed"],
    ["an outsider's label", { order: { ...order, by_writer: false } }, "label_untrusted"],
    ["an incomplete unit", { unit: { ...unit, complete: false } }, "unit_incomplete"],
    ["no scope", { unit: { ...unit, has_scope: false } }, "scope_missing"],
    ["an illegal mode", { unit: { ...unit, illegal_mode: "CONTACT" } }, "mode_illegal"],
    ["no approval", { approval: null }, "approval_missing"],
    ["an edit after the approval", { unit: { ...unit, plan_digest: "edited" } }, "approval_lapsed"],
    [
      "an outsider's unit at autonomy 2",
      { agents: { ...agents, autonomy: 2 }, approval: null, unit: { ...unit, by_writers: false } },
      "approval_missing",
    ],
    [
      "a used approval at autonomy 0",
      { agents: { ...agents, autonomy: 0 }, ...after(tried("partial")) },
      "attempt_approval_missing",
    ],
    ["a running attempt", after(tried(null)), "running"],
    ["an open question", after(tried("question")), "question"],
    [
      "a run that needs a person",
      after(tried("not_started", { agent: null, fix: "Add a key." })),
      "stopped",
    ],
    ["a pull request with nothing against it", reviewed([]), "in_review"],
    [
      "a review that was acted on",
      reviewed(["review"], {}, tried("committed", { tree: "new", feedback_keys: ["review"] })),
      "in_review",
    ],
    [
      "a failure that went away",
      reviewed([], {}, tried("blocked", { feedback_keys: ["evidence"] })),
      "in_review",
    ],
    ["a failure on a person's commit", reviewed(["evidence"], byPerson), "taken_over"],
    [
      "a conflict over a person's commit",
      reviewed(["conflict"], { shared: true }),
      "conflict_with_person",
    ],
    ["a closed pull request", reviewed(["evidence"], { state: "closed" }), "pull_closed"],
    ["a merged pull request", reviewed([], { state: "merged" }), "merged"],
  ])("starts nothing on %s", (_name, facts, stage) => {
    expect(decideLoop({ ...READY, ...facts })).toMatchObject({
      reason_codes: [stage],
      actions: [],
    });
  });

  it.each<[string, Partial<LoopFacts>, string[]]>([
    ["an approved plan", {}, ["a", "b"]],
    [
      "a writer's unit at autonomy 2",
      { agents: { ...agents, autonomy: 2 }, approval: null },
      ["a", "b"],
    ],
    [
      "a new approval at autonomy 0",
      {
        agents: { ...agents, autonomy: 0 },
        approval: { ...approval, id: 11 },
        ...after(tried("blocked")),
      },
      ["b"],
    ],
    ["failing evidence", reviewed(["evidence"]), ["a", "b"]],
    ["a conflict", reviewed(["conflict"]), ["a", "b"]],
    ["requested changes", reviewed(["review"]), ["a", "b"]],
    ["a rejection over a person's commit", reviewed(["rejection"], byPerson), ["a", "b"]],
    [
      "a plan that was approved anew",
      { ...reviewed([]), attempts: [tried("committed", { plan_digest: "old" })] },
      ["a", "b"],
    ],
    ["partial work", after(tried("partial", { tree: "half" })), ["b", "a"]],
    ["a blocked agent", after(tried("blocked")), ["b"]],
    ["a broken contract", after(tried("invalid_result")), ["b"]],
    ["a refusal", after(tried("refused", refusal)), ["b", "a"]],
    ["an answer", { ...after(tried("question", { agent: "b" })), answered: true }, ["b", "a"]],
    ["attempts that a pause cancelled", after(...Array(9).fill(tried("cancelled"))), ["a", "b"]],
    [
      "a new round after a closed pull request",
      { ...reviewed([], { state: "closed" }), order: { ...order, key: "new" } },
      ["a", "b"],
    ],
  ])("starts an attempt on %s", (_name, facts, chain) => {
    expect(decideLoop({ ...READY, ...facts }).actions).toMatchObject([
      { type: "start", chain, feedback: facts.pull?.feedback ?? [] },
    ]);
  });

  it.each<[string, Partial<LoopFacts>]>([
    ["no_change", after(tried("no_change"), tried("no_change", { agent: "b" }))],
    ["repeating", after(tried("refused", refusal), tried("refused", refusal))],
    [
      "repeating",
      reviewed(["evidence"], {}, tried("committed", { tree: "other" }), tried("committed")),
    ],
    ["fallback_exhausted", after(tried("timed_out"), tried("quota", { agent: "b" }))],
    [
      "fallback_exhausted",
      after(
        tried("blocked"),
        tried("not_started", { agent: null, skipped: ["b"], fix: "Add a key." }),
      ),
    ],
    ["max_attempts", after(...Array(4).fill(tried("lost")))],
  ])("gives up with a packet and a next step: %s", (stage, facts) => {
    expect(decideLoop({ ...READY, ...facts })).toMatchObject({
      verdict: "REJECT",
      reason_codes: [stage],
      next_step: expect.stringContaining("/run Implement"),
      actions: [{ type: "debug_packet" }],
    });
  });

  it.each<[string, Partial<LoopFacts>, string]>([
    ["the label is removed", { order: null }, "cancelled"],
    ["the unit is closed", { unit: { ...unit, open: false } }, "cancelled"],
    ["the approval is withdrawn", { approval: null }, "cancelled"],
    ["the pull request is closed", { pull: reviewed([], { state: "closed" }).pull }, "cancelled"],
    [
      "the plan is edited, even at autonomy 2",
      { agents: { ...agents, autonomy: 2 }, unit: { ...unit, plan_digest: "edited" } },
      "outdated",
    ],
  ])("cancels a running attempt when %s", (_name, facts, outcome) => {
    const running = after(tried(null, { pull_number: 7 }));
    expect(decideLoop({ ...READY, ...facts, ...running }).actions).toMatchObject([
      { type: "cancel", outcome },
    ]);
  });

  it("never makes more attempts than max_attempts, whatever comes of them", () => {
    const outcomes = fc.constantFrom(
      ...attemptOutcomeSchema.options.filter((outcome) => counts({ outcome })),
    );
    fc.assert(
      fc.property(fc.infiniteStream(outcomes), (stream) => {
        const facts = {
          ...READY,
          ...reviewed(["evidence"]),
          answered: true,
          attempts: [] as Tried[],
        };
        for (
          let [next] = decideLoop(facts).actions;
          next?.type === "start";
          [next] = decideLoop(facts).actions
        ) {
          facts.attempts.push(
            tried(stream.next().value, {
              agent: next.chain[0],
              tree: String(facts.attempts.length),
            }),
          );
          expect(facts.attempts.length).toBeLessThanOrEqual(agents.max_attempts);
        }
      }),
      { seed: 1 },
    );
  });
});

it("the breaker takes `partial` for progress only with a commit to show", () => {
  const made = { sha: "a", tree: "b", branch: "c", paths: [], suppressions: [] };
  expect(
    [made, null].map((commit) => outcomeForBrakes({ outcome: "partial", commit, run_url: "" })),
  ).toEqual(["succeeded", "failed"]);
});
