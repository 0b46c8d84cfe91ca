import { describe, expect, it } from "vitest";
import { parseCodeowners } from "../../../src/model/codeowners.js";
import type { GateFacts, Policy } from "../../../src/model/gate/facts.js";
import { decideGate } from "../../../src/rules/gate/decide.js";
import { defaultPolicy } from "../../../src/rules/gate/default-policy.js";
import { requiredEvidence } from "../../../src/rules/gate/evidence/required.js";
import type { Case } from "../../support/gate-cases.js";
import {
  approval,
  BUILD,
  bound,
  CONFIG,
  diff,
  facts,
  failed,
  HEAD,
  otherCheck,
  passed,
  person,
  policy,
  proposal,
  statement,
  target,
} from "../../support/gate-facts.js";

interface Story {
  parts: Case[1];
  approver?: string;
  /** Whether the check in force fails for as long as the branch is not updated. */
  broken?: boolean;
}

/** Does only what the first next step says, as its reader would, until the gate accepts. */
function follow({
  parts: { policy: rules = policy(), ...parts },
  approver = "reviewer",
  broken = false,
}: Story): string[] {
  const state = facts({ evidence: [], approvals: [], ...parts });
  const now = bound({ base_ref: state.pull.base_ref });
  const steps: string[] = [];
  let failing = broken;
  while (steps.length < 6) {
    const step = decideGate(state, rules).reasons[0]?.next_step;
    if (step === undefined) {
      return steps;
    }
    if (step.startsWith("Wait for the run")) {
      steps.push("wait");
      report(state, rules, failing);
    } else if (step.includes(`\`/approve ${HEAD.slice(0, 7)}\``)) {
      steps.push("approve");
      state.approvals.push(approval(approver, { bound: now, pushed: approver === "author" }));
    } else if (step.includes("`/run`")) {
      steps.push("run");
      state.run_permits.push(statement(approver));
    } else if (step.startsWith("Update the branch")) {
      steps.push("update");
      Object.assign(state, { evidence: [], outdated_endpoint_ids: [] });
      failing = false;
    } else {
      steps.push(step);
    }
  }
  return steps;
}

function report(state: GateFacts, rules: Policy, failing: boolean): void {
  state.evidence = requiredEvidence(state, rules).map(({ variant, target }) =>
    (failing && variant === "base" ? failed : passed)(target, { variant }),
  );
}

const editing = (change) => ({ diff: diff([CONFIG]), proposal: proposal(change) });
const adopted = (name) => target("ci", { check_method: { github_check: name } });

describe("doing what the first line says leads to a merge", () => {
  it.each<[string, Story, string[]]>([
    [
      "a maintainer who works alone",
      { parts: { sole_writer: true }, approver: "author" },
      ["wait", "approve"],
    ],
    [
      "one alone, with a CODEOWNERS from upstream",
      {
        parts: {
          sole_writer: true,
          diff: diff(["CODEOWNERS"]),
          policy: policy({ code_owners: parseCodeowners("* @upstream/core") }),
        },
        approver: "author",
      },
      ["wait", "approve"],
    ],
    [
      "Dependabot",
      { parts: { pull: { author: person("dependabot[bot]") }, diff: diff(["package-lock.json"]) } },
      ["wait", "approve"],
    ],
    ["a fork", { parts: { pull: { from_outsider: true } } }, ["run", "wait", "approve"]],
    [
      "the first configuration",
      {
        parts: {
          ...editing({ edited: [BUILD] }),
          first_configuration: true,
          policy: defaultPolicy(),
        },
      },
      ["approve"],
    ],
    [
      "mending a check",
      {
        parts: {
          ...editing({ edited: [target("build", { check_method: "make" })] }),
          failing_on_base: ["build"],
        },
        broken: true,
      },
      ["wait", "approve"],
    ],
    [
      "mending a pinned script",
      {
        parts: {
          diff: diff(["check.sh"]),
          policy: policy({ endpoints: [target("build", { pin: ["check.sh"] })] }),
        },
        broken: true,
      },
      ["wait", "approve"],
    ],
    ["adding an endpoint", { parts: editing({ edited: [target("lint")] }) }, ["wait", "approve"]],
    [
      "removing a broken endpoint",
      { parts: editing({ removed_endpoint_ids: ["build"] }), broken: true },
      ["wait", "approve"],
    ],
    [
      "deleting the configuration",
      { parts: editing({ deleted: true, removed_endpoint_ids: ["build"] }), broken: true },
      ["wait", "approve"],
    ],
    [
      "renaming an adopted job",
      {
        parts: {
          ...editing({ edited: [adopted("new")] }),
          other_checks: [otherCheck("new", "success")],
          policy: policy({ endpoints: [adopted("old")] }),
        },
      },
      ["approve"],
    ],
    [
      "a branch far behind",
      { parts: { outdated_endpoint_ids: ["build"] }, broken: true },
      ["wait", "update", "wait", "approve"],
    ],
    ["a backport", { parts: { pull: { base_ref: "release/1" } } }, ["wait", "approve"]],
    [
      "a path's only code owner",
      {
        parts: {
          policy: policy({ gate: { lane: "escalate" }, code_owners: parseCodeowners("* @author") }),
        },
      },
      ["wait", "approve"],
    ],
  ])("%s", (_, story, steps) => {
    expect(follow(story)).toEqual(steps);
  });
});
