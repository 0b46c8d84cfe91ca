import { expect, it } from "vitest";
import { parseCommands } from "../../../src/markdown/commands.js";
import { headline } from "../../../src/markdown/unit/headline.js";
import { decideUnit } from "../../../src/rules/unit/decide.js";
import { linkedPull, unitFacts } from "../../support/unit-facts.js";

it("shows code in the gate's next step as code, and the rest as text", () => {
  const next_step = "Ask @reviewer to comment `/approve abc1234`.";
  const pulls = [{ ...linkedPull("open", "DEGRADE"), next_step }];
  const shown = headline(decideUnit(unitFacts({}, { pulls })));
  expect(shown).toContain("to comment `/approve abc1234`.");
  expect(shown).not.toContain("@reviewer");
  expect(parseCommands(shown)).toEqual([]);
});
