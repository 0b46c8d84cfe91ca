import { describe, expect, it } from "vitest";
import { COMMAND_NAMES, COMMANDS } from "../../../src/model/command.js";
import type { Role } from "../../../src/model/person.js";
import {
  admissionProblem,
  isCancel,
  rateLimitState,
  THROUGH_AN_APP,
} from "../../../src/rules/commands/admit.js";
import { person } from "../../support/gate-facts.js";
import { said } from "../../support/said.js";

function problemOf(line: string, role: Role, where: "pull" | "issue" = "pull") {
  const { command, post } = said(0, line);
  return admissionProblem({ command, post, role, where, thread_author_id: person("author").id });
}

describe("admissionProblem", () => {
  it.each<[string, Role, Role, "pull" | "issue"]>([
    ["/approve", "write", "triage", "pull"],
    ["/approve", "write", "triage", "issue"],
    ["/reject No", "write", "triage", "pull"],
    ["/hold", "write", "triage", "pull"],
    ["/hold cancel", "write", "triage", "pull"],
    ["/run", "write", "triage", "pull"],
    ["/debug-packet", "write", "triage", "pull"],
    ["/next Write it", "write", "triage", "issue"],
    ["/evidence", "write", "triage", "issue"],
    ["/drift build", "write", "triage", "issue"],
    ["/promote", "write", "triage", "issue"],
    ["/checkin", "write", "triage", "issue"],
    ["/override Outage", "admin", "maintain", "pull"],
    ["/pause", "maintain", "write", "issue"],
    ["/resume", "maintain", "write", "pull"],
  ])("admits %s from %s, and tells %s what it needs", (command, enough, tooLittle, where) => {
    expect(problemOf(`other ${command}`, enough, where)).toBeNull();
    expect(problemOf(`other ${command}`, "admin", where)).toBeNull();
    expect(problemOf(`other ${command}`, tooLittle, where)).toContain(`needs ${enough} access`);
  });

  it("gives an author with no access only a debug packet and help", () => {
    const admitted = COMMAND_NAMES.filter((name) =>
      COMMANDS[name].where.some((where) => problemOf(`author /${name}`, "none", where) === null),
    );
    expect(admitted).toEqual(["debug-packet", "proofgate"]);
  });

  it.each([
    ["/override Outage", "pull", false],
    ["/evidence", "issue", false],
    ["/approve", "issue", false],
    ["/hold cancel", "pull", false],
    ["/resume", "issue", false],
    ["/approve cancel", "issue", true],
    ["/hold", "pull", true],
    ["/pause", "issue", true],
    ["/reject No", "pull", true],
  ] as const)("takes %s on a(n) %s through another App: %s", (line, where, admitted) => {
    const { command, post } = said(0, `other ${line}`);
    const request = { command, post: { ...post, via_app: true }, where, thread_author_id: null };

    const problem = admissionProblem({ ...request, role: "admin" });

    expect(problem).toBe(admitted ? null : THROUGH_AN_APP);
  });

  it("lets anyone ask for help", () => {
    expect(problemOf("other /proofgate help", "none")).toBeNull();
  });

  it.each(COMMAND_NAMES)("takes no /%s from a bot, whatever its role", (name) => {
    expect(problemOf(`coder[bot] /${name}`, "admin", COMMANDS[name].where[0])).toContain("a bot");
  });

  it.each([
    ["/hold", "issue", "a pull request"],
    ["/next Write it", "pull", "a unit's issue"],
  ] as const)("says where %s works", (command, where, place) => {
    expect(problemOf(`other ${command}`, "admin", where)).toContain(`works on ${place}`);
  });
});

describe("rateLimitState", () => {
  const { post } = said(1000, "other /proofgate help");
  const repeated = (times: number, record = said(999, "other /proofgate help")) =>
    Array.from({ length: times }, () => record);

  it.each([
    ["four requests", repeated(4), "within"],
    ["five requests", repeated(5), "reached"],
    ["six requests", repeated(6), "past"],
    ["six refusals", repeated(6, said(999, "other /approve", { refused: true })), "past"],
    ["commands that were carried out", repeated(6, said(999, "other /run")), "within"],
    ["someone else's requests", repeated(6, said(999, "author /proofgate help")), "within"],
    ["requests of ten minutes ago", repeated(6, said(400, "other /proofgate help")), "within"],
    ["requests of a second later", repeated(6, said(401, "other /proofgate help")), "past"],
  ])("after %s", (_, history, state) => {
    expect(rateLimitState(post, history)).toBe(state);
  });
});

it.each([
  ["cancel", true, true],
  ["CANCEL!!", true, true],
  ["`cancel`.", true, false],
  ["cancel the release first", false, true],
  ["cancel-safety is not reviewed", false, true],
  ["", false, false],
  ["cancellation is not handled", false, false],
  ["until we cancel", false, false],
])("%j lifts a hold: %s, and takes back an approval: %s", (argument, hold, approve) => {
  expect(isCancel({ name: "hold", argument, body: "" })).toBe(hold);
  expect(isCancel({ name: "approve", argument, body: "" })).toBe(approve);
});
