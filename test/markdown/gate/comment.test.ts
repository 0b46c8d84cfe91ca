import MarkdownIt from "markdown-it";
import { describe, expect, it } from "vitest";
import { checkOutput, errorOutput } from "../../../src/markdown/gate/check-output.js";
import { evidenceComment } from "../../../src/markdown/gate/comment.js";
import { parseCodeowners } from "../../../src/model/codeowners.js";
import { REASON_CODES } from "../../../src/model/gate/reasons.js";
import { LIMITS } from "../../../src/model/limits.js";
import { decideGate } from "../../../src/rules/gate/decide.js";
import { type Case, decide, REASON_CASES } from "../../support/gate-cases.js";
import {
  approval,
  BUILD,
  bound,
  CONFIG,
  criterion,
  daysLater,
  diff,
  EARLIER,
  facts,
  failed,
  linked,
  OUTDATED,
  otherCheck,
  passed,
  policy,
  proposal,
  result,
  statement,
  target,
} from "../../support/gate-facts.js";

const markdown = new MarkdownIt({ html: true, linkify: true });
const NO_CONTEXT = { ledger_head: null, comment_url: null };

function comment({ policy: rules = policy(), ...parts }: Case[1], notices: string[] = []) {
  const given = facts(parts);
  return evidenceComment(given, rules, decideGate(given, rules), notices);
}

const firstLine = (body: string) => body.split("\n")[0];

describe("the first line", () => {
  it.each(REASON_CODES)("gives the verdict and one next step for %s", (code) => {
    const [given, rules] = REASON_CASES[code];
    const decision = decideGate(given, rules);
    const { title, summary } = checkOutput(decision, NO_CONTEXT);
    for (const body of [evidenceComment(given, rules, decision, []), summary]) {
      expect(firstLine(body)).toContain(`**${decision.verdict}: `);
      expect(firstLine(body)).toContain(`Next step: ${decision.reasons[0]?.next_step}`);
      expect(body).toContain(`\`${code}\``);
    }
    expect(title).toContain(`${decision.verdict} (${decision.reasons[0]?.code}): `);
  });

  const automatic = policy({ gate: { auto_merge: "merge" } });
  it.each<[Case[1], string]>([
    [{}, "ACCEPT: ready to merge.** Next step: Merge the pull request."],
    [{ pull: { conflicting: true } }, "Resolve the conflicts"],
    [{ policy: automatic }, "Proofgate merges it."],
    [
      { policy: automatic, other_checks: [otherCheck("e2e", "pending")] },
      "once these checks pass: `e2e`.",
    ],
    [{ approvals: [], overrides: [statement("admin")] }, "passed by an override"],
  ])("says what follows an ACCEPT (%#)", (parts, expected) => {
    expect(firstLine(comment(parts))).toContain(expected);
  });
});

describe("evidenceComment", () => {
  it("holds the whole packet", async () => {
    const tests = target("tests");
    const health = target("health", { type: "service_health" });
    const counts = {
      tests: { passed: 41, failed: 0, skipped: 2 },
      coverage: 87.55,
      duration_ms: 95_000,
    };
    const body = comment(
      {
        pull: {
          rollback_plan: "Run the down migration.",
          open_assumptions: ["Nobody reads the old column"],
        },
        diff: diff(["src/app.ts", "src/db.ts", "migrations/002-add.sql", "README.md"]),
        units: [
          linked(
            { acceptance: [criterion("Support knows", { ticked: true })] },
            { merged: { paths: [], endpoint_ids: ["site"], tests: [] } },
          ),
        ],
        evidence: [
          passed(BUILD, { commit: EARLIER }),
          passed(tests, { result: result(tests, null, counts) }),
          passed(health),
        ],
        other_checks: [otherCheck("e2e", "pending")],
        approvals: [approval("author"), approval("reviewer", { bound: OUTDATED })],
        policy: policy({
          endpoints: [
            BUILD,
            tests,
            health,
            target("site", { paths: ["docs"] }),
            target("nightly", { on_pull_request: false }),
          ],
          gate: { rules: [{ paths: ["migrations"], lane: "escalate" }] },
          code_owners: parseCodeowners("/migrations @acme/data"),
        }),
      },
      ["The default branch's configuration is invalid, so the last valid one is in force."],
    );
    await expect(`${body}\n`).toMatchFileSnapshot("../../golden/gate/comment.golden");
  });

  it.each<[Case[1], string]>([
    [{ evidence: [failed()] }, "```text\ndocs/index.md:4: broken link to deploy.html\n```"],
    [
      { approvals: [approval("reviewer", { bound: bound({ head: EARLIER }) })] },
      "the change is the same",
    ],
    [
      { approvals: [], overrides: [statement("admin", { text: "Outage" })] },
      "`Outage`. It lifts:\n\n- `approval_missing`",
    ],
    [{ policy: policy({ gate: { shadow: true } }) }, "shadow mode"],
    [{ diff: diff(["db/migrate/003_drop_users.rb"]) }, "`non_revertable`"],
    [
      {
        diff: diff([CONFIG]),
        proposal: proposal({ removed_endpoint_ids: ["build"] }),
        approvals: [],
      },
      "history hangs on",
    ],
  ])("tells what a reader needs (%#)", (parts, expected) => {
    expect(comment(parts)).toContain(expected);
  });

  it("leaves out empty sections", () => {
    expect(comment({})).not.toMatch(/Migration impact|Owners affected|Open assumptions|Not proven/);
  });

  it("does not change as time passes", () => {
    expect(comment({ now: daysLater(6) })).toBe(comment({ now: daysLater(1) }));
    expect(comment({ now: daysLater(60) })).toBe(comment({ now: daysLater(9) }));
  });
});

/** Puts the words everywhere that a user's words can reach. */
function saturated(words: string, files: number, endpointCount: number): Case[1] {
  const paths = Array.from({ length: files }, (_, index) => `${index}${words}/migrations/${words}`);
  const endpoints = Array.from({ length: endpointCount }, (_, index) => target(`e${index}`));
  const reasons = [{ code: "check_failed" as const, message: words }];
  return {
    pull: { title: words, base_ref: words, rollback_plan: words, open_assumptions: [words] },
    diff: diff(paths, {
      unread_paths: paths,
      secrets: paths.map((path) => ({ path, line: 1, rule: "npm-token" })),
    }),
    proposal: proposal({ errors: [{ file: CONFIG, line: 1, message: words }] }),
    evidence: endpoints.map((of) =>
      failed(of, {
        log_excerpt: words,
        result: result(of, "check_failed", { reasons, command: words }),
      }),
    ),
    units: [linked({ objective: words, scope: { may: ["docs"] }, acceptance: [criterion(words)] })],
    other_checks: [otherCheck(words, "pending")],
    rejections: [statement("reviewer", { text: words })],
    policy: policy({ endpoints, gate: { lane: "escalate" } }),
  };
}

function bodiesFor(parts: Case[1], words: string): string[] {
  const overridden = {
    ...parts,
    overrides: [
      statement("admin", { text: words, bound: bound({ base_ref: parts.pull?.base_ref }) }),
    ],
  };
  return [
    comment(parts, [words]),
    comment(overridden),
    checkOutput(decide(parts), NO_CONTEXT).summary,
    errorOutput(words).summary,
  ];
}

describe("users' text", () => {
  it.each([
    "@victim #4242 <img src=x> [click](https://evil.invalid) https://evil.invalid",
    "`@victim` `` <img> ``` ![x](y) \\`<img>",
    "a\n/approve\n<!-- proofgate -->\n</details><h1>x</h1>\n# big",
    "x | <img> | y \\| **bold** &#64;victim &lt;",
    "```\n<img>\n````\n/override now\n~~~",
    "\u001b[31m\u202e@victim\r/hold",
  ])("stays text: %j", (words) => {
    for (const body of bodiesFor(saturated(words, 2, 1), words)) {
      const html = markdown.render(body);
      const outsideCode = html.replace(/<code.*?<\/code>/gs, "");
      expect(html).not.toMatch(/<img|<h1|<!--|href="https:\/\/evil|<strong>bold/);
      expect(outsideCode).not.toMatch(/@victim|#4242/);
      expect(body).not.toMatch(/^\/|<!-- proofgate|\p{Bidi_C}/mu);
    }
    const { reasons } = decide(saturated(words, 2, 1));
    expect(reasons.map(({ message, next_step }) => message + next_step).join("")).not.toMatch(
      /[\p{Cc}\p{Bidi_C}]/u,
    );
  });

  it.each([
    ["3,000 files and 300 endpoints", "<b>🧨`@x`".repeat(20), 3_000, 300],
    ["200 KB of output", "🧨 line of output\n".repeat(10_500), 1, 8],
  ])("fits with %s", (_, words, files, endpoints) => {
    const bodies = bodiesFor(saturated(words, files, endpoints), words);
    expect(firstLine(bodies[0])).toContain("REJECT");
    for (const body of bodies) {
      const html = markdown.render(`${body}\n\nend`);
      expect(Buffer.byteLength(body)).toBeLessThanOrEqual(LIMITS.markdownBytes);
      expect(html).toMatch(/<p>end<\/p>\n$/);
      expect(html.split("<details>").length).toBe(html.split("</details>").length);
      expect(body.isWellFormed()).toBe(true);
    }
  });
});

describe("checkOutput", () => {
  it("carries the ledger's head and links to the comment", () => {
    const context = {
      ledger_head: { sequence: 12, hash: "f".repeat(64) },
      comment_url: "https://example.com/c",
    };
    const { summary } = checkOutput(decide({}), context);
    expect(summary).toContain(`Ledger entry 12: \`${"f".repeat(64)}\``);
    expect(summary).toContain("(https://example.com/c)");
  });

  it("names an error's cause and what to do", () => {
    const { title, summary } = errorOutput("GitHub answered 502");
    expect(title).toContain("GitHub answered 502");
    expect(firstLine(summary)).toContain("`/proofgate recheck`");
  });
});
