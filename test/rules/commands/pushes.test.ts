import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { Push } from "../../../src/model/thread.js";
import {
  chainTo,
  headAt,
  isWhole,
  type Moment,
  unsettledPushes,
} from "../../../src/rules/commands/pushes.js";
import { second } from "../../support/said.js";

/** `>a@0 a>b@5`: the branch begins at `a`, and moves to `b` in second 5. */
function pushes(story: string): Push[] {
  return [...story.matchAll(/(\w?)>(\w)@(\d+)/g)].map(([, before, after = "", at]) => ({
    before: before || null,
    after,
    pusher: null,
    at: second(Number(at)),
  }));
}

function moment(at: number, rest: Partial<Moment> = {}): Moment {
  return { at: second(at), opening: { at: second(10), head: "a" }, seen_head: null, ...rest };
}

const openedWith = (head: string | null) => ({ opening: { at: second(10), head } });

describe("chainTo", () => {
  it.each([
    ["every push", "c", ">a@0 a>b@1 b>c@2", ">a@0 a>b@1 b>c@2", true],
    ["pushes out of order", "c", "b>c@2 >a@0 a>b@1", ">a@0 a>b@1 b>c@2", true],
    ["a lost push", "d", ">a@0 a>b@1 c>d@3", "c>d@3", false],
    ["a head of which nothing is known", "c", ">a@0 a>b@1", "", false],
    ["a return to an earlier commit", "a", "b>a@2 a>b@1 >a@0", ">a@0 a>b@1 b>a@2", true],
    ["a branch that was made again", "b", ">a@0 a>b@1 >b@5", ">b@5", true],
    ["a return whose push was lost", "b", ">b@0 b>a@5", "", false],
    ["a trip of which half was lost", "c", ">a@0 a>x@0 a>b@3 b>c@4", "a>b@3 b>c@4", false],
    ["a commit that an older branch left", "b", "a>x@0 >a@3 a>b@4", ">a@3 a>b@4", true],
    ["a later push that does not fit", "b", ">a@3 a>b@4 y>z@9", "", false],
    ["an older branch's push of the same second", "b", "y>z@3 >a@3 a>b@4", ">a@3 a>b@4", true],
  ])("follows %s", (_, head, heard, expected, whole) => {
    const chain = chainTo(head, pushes(heard));
    expect(chain).toEqual(pushes(expected));
    expect(isWhole(chain)).toBe(whole);
  });

  it.each([
    [23, ">z@0 z>a@1 a>b@20"],
    [24, ""],
  ])("with the last force push in second %i, trusts %j", (forced, expected) => {
    expect(chainTo("b", pushes(">z@0 z>a@1 a>b@20"), second(forced))).toEqual(pushes(expected));
    expect(chainTo("b", [], second(forced))).toEqual([]);
  });

  it("finds any whole history again, in whatever order it was heard", () => {
    const commits = fc.array(fc.constantFrom("a", "b", "c"), { minLength: 1, maxLength: 8 });
    const histories = commits
      .map((heads) => pushes(heads.map((to, at) => `${heads[at - 1] ?? ""}>${to}@${at}`).join(" ")))
      .chain((all) =>
        fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length })),
      );
    fc.assert(
      fc.property(histories, ([history, heard]) => {
        expect(chainTo(history.at(-1)?.after ?? "", heard)).toEqual(history);
      }),
      { seed: 1, numRuns: 100 },
    );
  });
});

describe("headAt, on a pull request that was opened in second 10", () => {
  it.each([
    ["before a push", ">a@0 a>b@20", moment(19), "a"],
    ["after a push", ">a@0 a>b@20", moment(21), "b"],
    ["in the second of a push", ">a@0 a>b@20", moment(20), null],
    ["in that second, the old head seen", ">a@0 a>b@20", moment(20, { seen_head: "a" }), null],
    ["in that second, the new head seen", ">a@0 a>b@20", moment(20, { seen_head: "b" }), "b"],
    ["before the pushes that are known", "b>c@30", moment(25), null],
    ["in the second of the opening", ">z@0 z>a@10", moment(10), "a"],
    ["then, the first head unknown", ">z@0 z>a@10", moment(10, openedWith(null)), null],
    ["then, on a new branch", ">a@10", moment(10, openedWith(null)), "a"],
  ])("%s", (_, story, when, head) => {
    expect(headAt(pushes(story), when)).toBe(head);
  });
});

describe("unsettledPushes, on a pull request that was opened in second 10", () => {
  it.each([
    ["a push of 29 seconds ago", ">a@0 a>b@20", moment(49), "a>b@20"],
    ["a push of 30 seconds ago", ">a@0 a>b@20", moment(50), ""],
    ["a push in the same second", ">a@0 a>b@20", moment(20), "a>b@20"],
    ["a later push", ">a@0 a>b@20", moment(19), ""],
    ["two pushes", ">a@0 a>b@20 b>c@21", moment(22), "a>b@20 b>c@21"],
    ["pushes before the opening", ">y@0 y>z@8 z>a@10", moment(11), ""],
    ["a push just after the opening", ">z@0 z>a@9 a>b@10", moment(11), "a>b@10"],
    ["a return to the first head", ">a@0 a>b@20 b>a@21", moment(22), "a>b@20 b>a@21"],
    ["an unknown first head", ">y@0 y>z@9 z>a@10", moment(11, openedWith(null)), "z>a@10"],
  ])("%s", (_, story, when, expected) => {
    expect(unsettledPushes(pushes(story), when, 30)).toEqual(pushes(expected));
  });

  it("finds none when nothing has to settle", () => {
    expect(unsettledPushes(pushes(">a@0 a>b@20"), moment(20), 0)).toEqual([]);
  });
});
