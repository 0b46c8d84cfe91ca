import fc from "fast-check";
import { expect, test } from "vitest";
import { framed } from "../../../src/markdown/frontier/frame.js";
import { frontierIssue } from "../../../src/markdown/frontier/issue.js";
import { frontierOf, listedUnit, type Sketch } from "../../support/frontier.js";
import { hostileText, tokensOf } from "../../support/rendered.js";

const NO_BOARD = { url: null, problem: null };

test("50 projects of 40 endpoints and 2,000 units fit, and the worst comes first", () => {
  const sketches = Array.from({ length: 50 }, (_, index): Sketch => {
    const id = `project-${index}`;
    const endpoints = Array.from({ length: 40 }, (_, each) => ({
      endpoint_id: `${id}-endpoint-${each}`,
      check_method: "true",
    }));
    const project = { title: `${id} ${"😀".repeat(200)}`, vac_chains: [{ vac_id: id, endpoints }] };
    return { id, project, status: index === 37 ? "FAIL" : "PASS" };
  });
  const units = Array.from({ length: 2000 }, (_, index) =>
    listedUnit(index + 1, { title: "😀".repeat(256), next_pointer: "😀".repeat(500) }),
  );
  const content = frontierIssue(frontierOf(sketches, { units }), NO_BOARD);
  const body = framed(content, { restored: "deleted", pin: "full" });

  expect(Buffer.byteLength(body)).toBeLessThan(65_000);
  expect(body.slice(0, 200)).toMatch(/1 project fails, 49 pass[\s\S]+1\. \*\*project-37 /);
  expect(body.match(/^\| \S+\sPASS \| \*\*project-/gm)).toHaveLength(49);
  expect(body).toContain("2000 active");
  expect(body).toContain("</details>");
});

test("it is the same all day", () => {
  const at = (now: string) => frontierIssue(frontierOf([{ id: "a", age: 2.2 }], { now }), NO_BOARD);
  expect(at("2026-03-30T23:59:00.000Z")).toBe(at("2026-03-30T12:00:00.000Z"));
  expect(at("2026-03-31T00:00:00.000Z")).toContain("[3 days ago]");
});

test("it names a cycle, and why there is no board", () => {
  const units = [3, 4].map((number) =>
    listedUnit(number, { state: "blocked", blocked_by: [7 - number] }),
  );
  const body = frontierIssue(frontierOf([{ id: "a" }], { units }), {
    url: null,
    problem: "No access.",
  });
  expect(body).toContain("#3 → #4 → #3");
  expect(body).toContain("**Project board:** No access.");
});

test("people's words add no markup", () => {
  const shapeWith = (words: string) => {
    const units = [listedUnit(1, { title: words, next_pointer: words })];
    const sketch = { id: "a", status: null, project: { title: words }, known: { lost_run: words } };
    const tokens = tokensOf(
      frontierIssue(frontierOf([sketch], { units }), { url: null, problem: words }),
    );
    return tokens.map(({ type }) => type).filter((type) => type !== "text");
  };
  const plain = shapeWith("words");
  const holds = fc.property(hostileText, (words) => {
    expect(shapeWith(`a${words}z`)).toEqual(plain);
  });
  fc.assert(holds, { seed: 1, numRuns: 60 });
});
