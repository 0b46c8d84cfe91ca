import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { type CommandRecord, IMPLIED } from "../../../src/model/command-record.js";
import type { Comment, Review } from "../../../src/model/thread.js";
import {
  changeRequesters,
  nextPointerOverride,
  type Posts,
  standingOrders,
} from "../../../src/rules/commands/standing.js";
import { HEAD } from "../../support/gate-facts.js";
import { said } from "../../support/said.js";

const story = (lines: string[]) => lines.map((line, at) => said(at, line));
const ids = (records: CommandRecord[]) => records.map(({ post }) => post.id);

function comment({ post }: CommandRecord, edited = false): Comment {
  return { ...post, body: "", edited, ours: false };
}

function review(at: number, login: string, state: Review["state"], edited = false): Review {
  return { ...comment(said(at, login), edited), source: "review", state, commit: HEAD };
}

function standing(history: CommandRecord[], posts: Partial<Posts> = {}) {
  const comments = history.map((record) => comment(record));
  return standingOrders(history, { comments, reviews: [], ...posts });
}

const withdrawals = (history: CommandRecord[], posts: Partial<Posts> = {}) =>
  standing(history, posts).approvals.map(({ withdrawn }) => withdrawn);

describe("an approval", () => {
  it.each([
    [["a /approve"], [null]],
    [["a /approve", "a /approve cancel"], ["cancelled"]],
    [["a /approve", "b /hold", "a /reject No"], ["cancelled"]],
    [["a /approve", "b /approve cancel", "b /reject No"], [null]],
    [["a /approve", "a /hold", "a /hold cancel", "a /run"], [null]],
    [["a /approve cancel", "a /approve"], [null]],
    [
      ["a /approve", "a /approve"],
      [null, null],
    ],
    [
      ["a /approve", "a /approve cancel", "a /approve"],
      ["cancelled", null],
    ],
  ])("after %j is withdrawn as %j", (lines, expected) => {
    expect(withdrawals(story(lines))).toEqual(expected);
  });

  it("is ordered by id among the comments of one second", () => {
    const cancel = said(0, "a /approve cancel");
    const later = { ...cancel, post: { ...cancel.post, id: 1 } };
    expect(withdrawals([later, said(0, "a /approve")])).toEqual(["cancelled"]);
  });

  it("is ordered by time before id, as a review is numbered when it is begun", () => {
    const record = said(5, "a /approve");
    const inReview = { ...record, post: { ...record.post, source: "review" as const } };
    const reviews = [review(5, "a", "approved"), { ...review(9, "a", "changes_requested"), id: 1 }];
    expect(withdrawals([inReview], { reviews })).toEqual(["cancelled"]);
  });

  it("stands when it was refused but bound, as a pusher's is", () => {
    const binding = { head: HEAD, merge_base: null, base_ref: "main", plans_digest: null };
    expect(withdrawals([said(0, "a /approve", { refused: true, binding })])).toEqual([null]);
  });

  const approve = said(5, "a /approve");

  it.each<[string, Partial<Posts>, string | null]>([
    ["its comment is edited", { comments: [comment(approve, true)] }, "edited"],
    ["its comment is deleted", { comments: [comment(said(6, "a /run"))] }, "deleted"],
    ["they then ask for changes", { reviews: [review(6, "a", "changes_requested")] }, "cancelled"],
    ["they had asked for changes", { reviews: [review(4, "a", "changes_requested")] }, null],
    ["another asks for changes", { reviews: [review(6, "b", "changes_requested")] }, null],
    [
      "an account that is gone asked for changes",
      { reviews: [{ ...review(6, "a", "changes_requested"), author: null }] },
      null,
    ],
    [
      "a later review of theirs is dismissed",
      { reviews: [review(6, "a", "dismissed")] },
      "cancelled",
    ],
    [
      "a review shares its second",
      { reviews: [{ ...review(5, "a", "changes_requested"), id: 99 }] },
      null,
    ],
    ["they then remark on it", { reviews: [review(6, "a", "commented")] }, null],
  ])("when %s", (_, posts, expected) => {
    expect(withdrawals([approve], posts)).toEqual([expected]);
  });

  it.each([
    ["an approving review", IMPLIED, review(5, "a", "approved"), null],
    ["an approving review that was edited", IMPLIED, review(5, "a", "approved", true), null],
    ["a review that was dismissed", IMPLIED, review(5, "a", "dismissed"), "dismissed"],
    ["a review that is gone", IMPLIED, review(6, "a", "approved"), "dismissed"],
    ["a review's text", 0, review(5, "a", "commented"), null],
    ["a review's text that was edited", 0, review(5, "a", "commented", true), "edited"],
  ])("in %s", (_, position, now, expected) => {
    const record = { ...approve, position, post: { ...approve.post, source: "review" as const } };
    expect(withdrawals([record], { reviews: [now] })).toEqual([expected]);
  });
});

describe("what blocks", () => {
  it.each([
    [["a /reject No"], [0]],
    [["a /reject cancel"], [0]],
    [["a /reject No", "a /run", "a /approve"], []],
    [["a /reject No", "b /approve"], [0]],
    [["a /approve", "a /reject No"], [1]],
    [["a /reject No", "b /reject No", "a /approve"], [1]],
    [["a /reject No", "a /approve", "a /approve cancel"], [0]],
  ])("%j leaves the rejections %j", (lines, expected) => {
    expect(ids(standing(story(lines)).rejections)).toEqual(expected);
  });

  it.each([
    [["a /hold"], [0]],
    [
      ["a /hold", "b /hold for the release"],
      [0, 1],
    ],
    [["a /hold", "b /hold", "a /run", "c /hold cancel"], []],
    [["a /hold cancel", "a /hold"], [1]],
    [["a /hold", "a /approve", "a /approve cancel"], [0]],
  ])("%j leaves the holds %j", (lines, expected) => {
    expect(ids(standing(story(lines)).holds)).toEqual(expected);
  });

  it("stands when every comment is deleted, that of a later approval too", () => {
    const left = standing(story(["a /hold", "a /reject No", "a /approve"]), { comments: [] });
    expect([ids(left.holds), ids(left.rejections)]).toEqual([[0], [1]]);
  });
});

it("keeps an override only while its comment is as it was written", () => {
  const override = said(0, "a /override Outage");
  expect(standing([override]).overrides).toEqual([override]);
  expect(standing([override], { comments: [comment(override, true)] }).overrides).toEqual([]);
  expect(standing([override], { comments: [] }).overrides).toEqual([]);
});

it("takes only /run as leave to run, and only while its comment is there", () => {
  expect(standing(story(["a /run"]), { comments: [] }).run_permits).toEqual([]);
  expect(ids(standing(story(["a /hold", "a /run"])).run_permits)).toEqual([1]);
});

describe("any history", () => {
  const commands = ["/approve", "/approve cancel", "/reject No", "/hold", "/hold cancel", "/run"];
  const lines = fc.constantFrom(...commands.flatMap((each) => [`a ${each}`, `b ${each}`]));
  const histories = fc.array(lines, { maxLength: 8 }).map(story);
  const runs = { seed: 1, numRuns: 100 };

  it("counts in the order written, not the order handled", () => {
    fc.assert(
      fc.property(histories, (history) => {
        expect(standing(history.toReversed())).toEqual(standing(history));
      }),
      runs,
    );
  });

  it("is not moved by a command that was refused", () => {
    fc.assert(
      fc.property(histories, lines, (history, line) => {
        const refused = said(99, line, { refused: true });
        expect(standing([...history, refused])).toEqual(standing(history));
      }),
      runs,
    );
  });
});

describe("changeRequesters", () => {
  const asked = review(5, "a", "changes_requested");

  it.each<[string, Review[], CommandRecord[], string[]]>([
    ["a request", [asked], [], ["a"]],
    ["a later remark", [asked, review(6, "a", "commented")], [], ["a"]],
    ["a later approving review", [asked, review(6, "a", "approved")], [], []],
    ["another's approving review", [asked, review(6, "b", "approved")], [], ["a"]],
    ["a dismissed request", [review(5, "a", "dismissed")], [], []],
    ["a request by an account that is gone", [{ ...asked, author: null }], [], []],
    ["a later /approve", [asked], [said(4, "b /approve"), said(6, "a /approve")], []],
    ["an /approve of the same second", [asked], [said(5, "a /approve")], ["a"]],
    ["an earlier /approve", [asked], [said(4, "a /approve")], ["a"]],
    ["another's /approve", [asked], [said(6, "b /approve")], ["a"]],
    ["a cancelled /approve", [asked], [said(6, "a /approve"), said(7, "a /approve cancel")], ["a"]],
  ])("after %s", (_, reviews, history, logins) => {
    const people = changeRequesters(reviews, standing(history, { reviews }));
    expect(people.map(({ login }) => login)).toEqual(logins);
  });
});

describe("nextPointerOverride", () => {
  const next = (at: number, text: string, refused = false) =>
    said(at, `a /next ${text}`, { about: "Write it", refused });

  it.each([
    ["no /next", [], "Write it", null],
    ["the latest /next", [next(2, "Ship"), next(1, "Test"), said(3, "a /run")], "Write it", "Ship"],
    ["a refused /next", [next(1, "Test"), next(2, "Ship", true)], "Write it", "Test"],
    ["an edit of the pointer", [next(1, "Test")], "Write it again", null],
  ])("after %s", (_, history, inBody, expected) => {
    expect(nextPointerOverride(history, inBody)).toBe(expected);
  });
});
