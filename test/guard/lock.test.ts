import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { writeLock } from "../../src/guard/state/lock.js";
import { surroundingsAt } from "../../src/guard/surroundings.js";
import { configSchema } from "../../src/model/config/schema.js";
import { scopeReasons } from "../../src/rules/gate/change/scope.js";
import { decide } from "../../src/rules/guard/policy/decide.js";
import { lockOfUnit } from "../../src/rules/guard/policy/lock.js";
import { mergePolicies } from "../../src/rules/guard/policy/policy.js";
import { diff } from "../support/gate-facts.js";
import { unitFacts } from "../support/unit-facts.js";
import { CONFIG, scratch } from "./scratch.js";

const NOW = "2020-01-01T00:00:00.000Z";
const UNIT = { ...unitFacts().unit, number: 7, objective: "Mend the index" };

function locked(files = {}) {
  const world = scratch(files);
  const scope = { must: ["src"], may: ["*.md"], forbidden: ["src/core/**"] };
  writeLock(world.root, lockOfUnit({ ...UNIT, scope }, NOW));
  return world;
}

describe("the lock", () => {
  it("agrees with the gate, for any unit and path", () => {
    const { root, home } = scratch();
    const where = surroundingsAt(root, null, { HOME: home });
    const names = fc.constantFrom("src", "docs", "a.ts", "b.md", ".hidden", "two words");
    const pieces = fc.oneof(names, fc.constantFrom("*", "**", "*.md", "{src,docs}"));
    const joined = (item) =>
      fc.array(item, { minLength: 1, maxLength: 3 }).map((all) => all.join("/"));
    const glob = fc.tuple(fc.constantFrom("", "", "!"), joined(pieces)).map((all) => all.join(""));
    const globs = (maxLength) => fc.array(glob, { maxLength });
    const scopes = fc.record({ must: globs(2), may: globs(3), forbidden: globs(1) });
    const { gate } = configSchema.parse({});
    const seen = new Set();

    const agrees = fc.property(scopes, globs(1), joined(names), (scope, forbidden, path) => {
      const unit = { ...UNIT, scope };
      const [reason] = scopeReasons(diff([path]), [unit], { ...gate, forbidden });
      const policy = { ...mergePolicies(null, null), forbidden };
      const grounds = { policy, lock: lockOfUnit(unit, NOW), where };
      for (const call of [
        { tool: "Write", input: { file_path: path, content: "" } },
        { tool: "Bash", input: { command: `echo a > '${path}'` } },
      ]) {
        expect(decide(call, grounds).rule).toBe(reason === undefined ? null : "scope");
      }
      seen.add(reason?.code);
    });
    fc.assert(agrees, { seed: 7, numRuns: 300 });
    expect(seen).toEqual(new Set([undefined, "scope_forbidden", "scope_violation"]));
  });

  it("stops writes outside it, and no read", () => {
    const { bash } = locked({ [CONFIG]: "gate: { forbidden: [src/vendor] }" });
    expect(bash("cat test/a.ts > src/a.ts").verdict).toBe("abstain");
    expect(bash("touch test/a.ts").reason).toContain("outside the scope of unit #7");
    expect(bash("touch src/core/a.ts").reason).toContain("forbidden by unit #7");
    expect(bash("touch src/vendor/a.ts").reason).toContain("forbidden by `gate.forbidden`");
  });

  it("takes no removed comment of SQL for a patch's header", () => {
    const { judge } = locked();
    const verdictOf = (...lines) => judge("apply_patch", { patch: lines.join("\n") }).verdict;
    const hunk = ["@@", "--- the old index", "+-- the new index"];
    expect(verdictOf("*** Begin Patch", "*** Update File: src/a.sql", ...hunk)).toBe("abstain");
    expect(verdictOf("--- a/src/a.sql", "+++ b/src/a.sql", ...hunk)).toBe("abstain");
    expect(verdictOf("--- a/test/a.sql", "+++ /dev/null", ...hunk)).toBe("deny");
  });

  it("briefs the agent at the start", () => {
    const start = { hook_event_name: "SessionStart" };
    expect(scratch().send(start)).toBeNull();
    const { additionalContext } = locked().send(start).hookSpecificOutput;
    expect(additionalContext).toMatch(/unit #7.*Mend the index.*- src\n.*src\/core/s);
  });

  it("reminds a session once, if it leaves neither evidence nor a next pointer", () => {
    const { send, write } = locked();
    const stop = (session_id, rest = {}) => send({ hook_event_name: "Stop", session_id, ...rest });
    expect(stop("a")).toEqual({
      decision: "block",
      reason: expect.stringContaining("no evidence"),
    });
    expect(stop("a")).toBeNull();
    expect(stop("b", { stop_hook_active: true })).toBeNull();
    expect(stop("b", { last_assistant_message: "Done.\n**Next pointer:** add tests" })).toBeNull();
    write(".proofgate/runs/1/manifest.json", "{}");
    expect(stop("b")).toBeNull();
  });
});
