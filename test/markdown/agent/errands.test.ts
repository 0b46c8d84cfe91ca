import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { planBrief } from "../../../src/markdown/agent/plan/brief.js";
import { adoptionMarkdown } from "../../../src/markdown/agent/plan/comment.js";
import { fieldText } from "../../../src/markdown/agent/plan/field-text.js";
import { adoptedBody } from "../../../src/markdown/agent/plan/issue.js";
import { holds, misreadings } from "../../../src/markdown/agent/plan/read-back.js";
import { reviewPost } from "../../../src/markdown/agent/review/post.js";
import { parseCommands } from "../../../src/markdown/commands.js";
import { readUnit } from "../../../src/markdown/unit/read.js";
import { draftSchema } from "../../../src/model/agent/plan/draft.js";
import { BUILD, HEAD, target } from "../../support/gate-facts.js";
import { issueFacts } from "../../support/issue.js";
import { ACTS_ON_GITHUB, hostileText, proseOf, tokensOf } from "../../support/rendered.js";

const SEEDED = { seed: 1, numRuns: 100 };
const line = hostileText.map((words) => words.replace(/\s+/g, " ").trim()).filter(Boolean);

const work = {
  objective: "Sorted.",
  next_pointer: "Sort.",
  may: ["a.txt"],
  acceptance: ["It is."],
};
const draft = (fields = {}) => draftSchema.parse({ ...work, ...fields });
const adoption = (fields) => ({
  draft: draft(fields),
  commit: HEAD,
  repository_url: "https://example.com/acme/wiki",
  inherited: { labels: ["unit:case"], project_id: null, forbidden: ["b.txt"], depends_on: [] },
});
const unitIn = (body) => readUnit(issueFacts({ body }), null, { next_pointer: null });

function expectInert(markdown) {
  expect(proseOf(markdown)).not.toMatch(ACTS_ON_GITHUB);
  expect(tokensOf(markdown).filter(({ type }) => /^(html|link|image|heading)/.test(type))).toEqual(
    [],
  );
  expect(parseCommands(markdown)).toEqual([]);
}

describe("a plan", () => {
  it.each([
    ["Plain words - and `code here`, a_b.", "Plain words - and `code here`, a_b."],
    ["Pay @admin $5 (see #1).", "Pay `@admin` `$5` (see `#1`)."],
    ["It holds (test: sorts[0])", "It holds (test: `sorts[0]`)"],
    ["/approve it", "`/approve` it"],
  ])("writes %j with no escape", (words, written) => {
    expect(fieldText(words)).toBe(written);
  });

  it("is inert, whatever it says", () => {
    fc.assert(
      fc.property(line, (words) => {
        const fields = { objective: words, next_pointer: words, may: [words], acceptance: [words] };
        const steps = [{ ...fields, title: words }];
        expectInert(fieldText(words));
        expectInert(adoptionMarkdown(adoption({ ...fields, steps, claims: [{ text: words }] })));
      }),
      SEEDED,
    );
  });

  it("is shown with no tick box, since a click would void its request", () => {
    expect(adoptionMarkdown(adoption({}))).toContain("- **Acceptance:** It is.");
  });

  it.each([
    [{ objective: "Forbidden: none" }, "In the plan,"],
    [{ steps: [{ ...work, title: "A", next_pointer: "May change: src" }] }, "In step 1,"],
    [{ acceptance: ["It is (endpoint: nowhere)"] }, "`nowhere`, which is no endpoint"],
    [{ acceptance: ["It is (test: sorts *all* rows)"] }, "must be in backticks"],
    [
      { steps: Array(10).fill({ ...work, title: "A", may: Array(30).fill("a".repeat(200)) }) },
      "too long",
    ],
  ])("is not offered if it would not be as shown (%#)", (fields, fault) => {
    expect(misreadings(adoption(fields), issueFacts(), null).join()).toContain(fault);
  });

  it("replaces only its own fields, and keeps the rest of any description", () => {
    const fields = "### Horizon\n\nlonger\n\n### Forbidden\n\nb.txt\n\n### May change\n\n**";
    fc.assert(
      fc.property(hostileText, (words) => {
        const before = `${fields}\n\n## Notes\n\nKept.\n\n${words}`;
        const body = adoptedBody(before, draft(), "By an agent.");
        expect(holds(unitIn(body), draft())).toBe(true);
        expect(unitIn(body).scope.forbidden).toEqual(["b.txt"]);
        expect(body).toMatch(/^### Horizon\n\nlonger$[\s\S]*^> Kept\.$/m);
      }),
      SEEDED,
    );
  });

  it("is asked to name a test only where a check reports tests", () => {
    const facts = {
      unit: { number: 7 },
      description: null,
      comments: [],
      forbidden: [],
      guidelines: [],
      faults: [],
      rejected: { draft: draft(), reason: "Too broad" },
    };
    const tests = target("tests", { artifacts_expected: [{ path: "t.xml", format: "junit" }] });
    const brief = planBrief({ ...facts, endpoints: [BUILD] });

    expect(brief).toMatch(/\(endpoint: build\)[\s\S]*Too broad[\s\S]*"objective":"Sorted\."/);
    expect(brief).not.toContain("(test:");
    expect(planBrief({ ...facts, endpoints: [tests] })).toContain("(test:");
  });
});

describe("a review", () => {
  const post = (text, more = {}) => {
    const findings = [1, 2].map((at) => ({ path: text, line: at, text }));
    const answer = { summary: text, findings };
    return reviewPost({ agent: "a", answer, head: HEAD, moved_to: null, ...more }, [0]);
  };

  it("is inert, whatever it says", () => {
    fc.assert(
      fc.property(hostileText, (words) => {
        const { body, threads } = post(words);
        expectInert(body);
        expectInert(threads[0].body);
      }),
      SEEDED,
    );
  });

  it("keeps code as code, and offers none to commit", () => {
    const [thread] = post("Use:\n```suggestion\n  sort();\n```\nthere").threads;
    const fences = tokensOf(thread.body).filter(({ type }) => type === "fence");
    expect(fences).toMatchObject([{ info: "text", content: "  sort();\n" }]);
  });

  it("says when the pull request has moved on", () => {
    expect(post("Wrong.", { moved_to: "f".repeat(40) }).body).toContain("moved on to `fffffff`");
  });
});
