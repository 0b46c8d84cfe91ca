import { describe, expect, it } from "vitest";
import { simulationSection } from "../../../src/markdown/ledger/simulation.js";
import type { LedgerEntry } from "../../../src/model/ledger.js";
import { emptySimulation, simulateEntry } from "../../../src/rules/ledger/simulate.js";
import { BUILD, facts, failed, policy, target } from "../../support/gate-facts.js";

const ENTRY = { kind: "decision", sequence: 1, at: "" } as LedgerEntry;
const TWO_APPROVALS = { lanes: { review: { approvals: 2 } } };
const WITH_LINT = [BUILD, target("lint")];

function simulate(draft: Parameters<typeof policy>[0], input = facts(), times = 1) {
  const simulation = emptySimulation();
  const grounds = { input, policy: policy(), actions: [] };
  for (let count = 0; count < times; count += 1) {
    simulateEntry(simulation, policy(draft), { entry: ENTRY, grounds });
  }
  return simulation;
}

describe("simulateEntry", () => {
  it.each([
    ["the same configuration", {}, facts()],
    ["a rule for other paths", { gate: { forbidden: ["elsewhere/**"] } }, facts()],
    [
      "endpoints, on another branch",
      { endpoints: WITH_LINT },
      facts({ pull: { default_branch: "trunk" } }),
    ],
  ])("finds no change in %s", (_name, draft, input) => {
    expect(simulate(draft, input)).toEqual({ decisions: 1, changed: [], undetermined: [] });
  });

  it.each([
    [{ gate: TWO_APPROVALS }, facts(), "DEGRADE", ["approval_missing"], []],
    [{ gate: { lane: "self" } }, facts(), "ACCEPT", [], []],
    [{ endpoints: [] }, facts({ evidence: [failed()] }), "ACCEPT", [], ["endpoint_failed"]],
    [
      { gate: { forbidden: ["**"] }, endpoints: WITH_LINT },
      facts(),
      "REJECT",
      ["scope_forbidden"],
      [],
    ],
    [{ gate: TWO_APPROVALS, endpoints: WITH_LINT }, facts(), null, ["approval_missing"], []],
  ])("finds a sure change: %#", (draft, input, verdict, gained, lost) => {
    expect(simulate(draft, input).changed).toMatchObject([{ after: { verdict }, gained, lost }]);
  });

  it.each([
    [{ endpoints: WITH_LINT }, "`lint` was not run"],
    [{ endpoints: [target("build", { check_method: "make all" })] }, "`build` was not run"],
    [{ secrets: { patterns: ["acme_[0-9]{20}"] } }, "secrets.patterns"],
    [{ gate: { rules: [{ paths: ["**"], approvers: ["@org/docs"] }] } }, "@org/docs"],
    [{ gate: { settle_seconds: 600 } }, "how soon"],
  ])("does not guess what was never recorded: %#", (draft, words) => {
    expect(simulate(draft)).toMatchObject({
      changed: [],
      undetermined: [{ after: { verdict: null }, unknown: [expect.stringContaining(words)] }],
    });
  });
});

describe("simulationSection", () => {
  it("is empty with no past", () => {
    expect(simulationSection(emptySimulation())).toBe("");
  });

  it("is bounded, and keeps titles inert", () => {
    const input = facts({ pull: { title: "@admin | <b>#1</b>" } });
    const markdown = simulationSection(simulate({ gate: TWO_APPROVALS }, input, 50));

    expect(markdown).toContain("50 recent pull requests, it would have changed **50**");
    expect(markdown.match(/\| ACCEPT \| DEGRADE \| gains `approval_missing` \|/g)).toHaveLength(10);
    expect(markdown).not.toMatch(/@admin|<b>|#\d/);
  });
});
