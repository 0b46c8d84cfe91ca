import { expect, it } from "vitest";
import { parseCommands } from "../../../src/markdown/commands.js";
import { unitCard } from "../../../src/markdown/unit/card.js";
import { decideUnit } from "../../../src/rules/unit/decide.js";
import { proseOf, tokensOf } from "../../support/rendered.js";
import { linkedPull, unitFacts } from "../../support/unit-facts.js";

function card(issue, overrides) {
  const facts = unitFacts(issue, overrides);
  return unitCard(facts, decideUnit(facts));
}

it.each([
  [{}, {}, "**State: active.** Next: List the broken links"],
  [{ body: "" }, {}, "**State: idea (incomplete).** Next: answer the 2 questions below"],
  [{ blocked_by: [{ number: 2, open: true }] }, {}, "**State: blocked.** Next: finish #2"],
  [{}, { pulls: [linkedPull("open", "REJECT", "FAIL")] }, "#9 on. Fix the link check."],
  [{ state: "closed" }, {}, "**State: done, unproven.** Next: comment `/evidence`"],
  [{ state: "closed" }, { pulls: [linkedPull("merged", "ACCEPT", "PASS")] }, "**State: done.**"],
])("opens with the state and the next move, case %#", (issue, facts, words) => {
  expect(card(issue, facts).split("\n")[0]).toContain(words);
});

it("offers lines that close the gaps once they are filled in, and not before", () => {
  const offered = tokensOf(card({ body: "" })).find(({ type }) => type === "fence").content;
  expect(unitFacts({ body: offered }).unit.gaps).toHaveLength(2);
  expect(unitFacts({ body: offered.replace(/<.*>/g, "Real words") }).unit.gaps).toEqual([]);
});

it("shows the stop rule, no empty section, and the same text as time passes", () => {
  expect(card().match(/^#+ .*/gm)).toEqual(["#### Working in TOOLSMITH mode"]);
  expect(card()).toContain("**Stop rule:** If there is nobody to adopt it");
  expect(card({}, { now: "2027-01-01T00:00:00Z" })).toBe(card());
});

it("fits and stays text with thousands of hostile rows", () => {
  const nasty = "@everyone <img src=x> | `\n/approve\n";
  const endpoints = Array.from({ length: 2000 }, (_, index) => {
    return {
      endpoint_id: `e${index}`,
      status: index === 1999 ? "FAIL" : "PASS",
      reason: nasty,
      run_url: null,
    };
  });
  const pulls = [{ ...linkedPull("open", "REJECT", "FAIL"), title: nasty, next_step: nasty }];
  const markdown = card(
    { body: `Objective: ${nasty}\nHorizon: ${nasty}` },
    { pulls, frontier: { status: "FAIL", endpoints } },
  );
  expect(Buffer.byteLength(markdown)).toBeLessThan(65_000);
  expect(markdown).toContain("`e1999` | ❌ FAIL");
  expect(markdown).not.toContain("<img");
  expect(proseOf(markdown)).not.toContain("@everyone");
  expect(parseCommands(markdown)).toEqual([]);
});
