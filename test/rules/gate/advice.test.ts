import { describe, expect, it } from "vitest";
import { parseCodeowners } from "../../../src/model/codeowners.js";
import type { ReasonCode } from "../../../src/model/gate/reasons.js";
import { type Case, decide } from "../../support/gate-cases.js";
import {
  BUILD,
  CONFIG,
  criterion,
  daysLater,
  diff,
  failed,
  linked,
  otherCheck,
  passed,
  policy,
  proposal,
  target,
} from "../../support/gate-facts.js";

/** One code can have several causes, and the step that mends one does nothing for another. */
type Advice = [name: string, parts: Case[1], says: RegExp, step: RegExp];

function advises(code: ReasonCode, rows: Advice[]) {
  describe(code, () => {
    it.each(rows)("%s", (_, parts, says, step) => {
      expect(decide(parts).reasons.find((reason) => reason.code === code)).toMatchObject({
        subject: expect.stringMatching(/\S/),
        message: expect.stringMatching(says),
        next_step: expect.stringMatching(step),
      });
    });
  });
}

const only = (id: string, written: object) => policy({ endpoints: [target(id, written)] });
const TWO = policy({ gate: { lanes: { review: { approvals: 2 } } } });
const selfApproval = (allow_self_approval: boolean) => policy({ gate: { allow_self_approval } });
const alone = { approvals: [], sole_writer: true };

advises("approval_missing", [
  ["one of two", { policy: TWO }, /has 1\./, /^Ask another person with write access to/],
  [
    "where the author may approve",
    { approvals: [], policy: selfApproval(true) },
    /none/,
    /^Ask someone with write access to/,
  ],
  ["a maintainer alone", alone, /none/, /^The maintainer .*`\/approve a1b2c3d`\.$/],
  [
    "one alone who may not approve their own",
    { ...alone, policy: selfApproval(false) },
    /none/,
    /`allow_self_approval` is off/,
  ],
  ["one alone who needs two", { sole_writer: true, policy: TWO }, /has 1\./, /give it to another/],
]);

advises("owner_approval_missing", [
  [
    "code owners",
    { policy: policy({ gate: { lane: "escalate" }, code_owners: parseCodeowners("* @a @b") }) },
    /^By CODEOWNERS/,
    /^Ask `@a` or `@b` to/,
  ],
  [
    "the author among them",
    {
      policy: policy({ gate: { lane: "escalate" }, code_owners: parseCodeowners("* @author @b") }),
    },
    /from `@b`\.$/,
    /^Ask `@b` to/,
  ],
]);

advises("diff_unknown", [
  ["no shared history", { diff: diff([], { merge_base: null }) }, /no history/, /^Rebase .*`main`/],
  ["an unread file", { diff: diff(["a"], { unread_paths: ["a"] }) }, /^`a`/, /`secrets.allow`/],
]);

advises("config_invalid", [
  [
    "an error with no line",
    { proposal: proposal({ errors: [{ file: CONFIG, line: null, message: "Empty" }] }) },
    /proofgate\.yml` is not valid/,
    /proofgate validate/,
  ],
]);

advises("scope_forbidden", [
  [
    "a rename into a unit's Forbidden",
    { diff: diff(["a => db/a"]), units: [linked({ scope: { forbidden: ["db"] } })] },
    /^`db\/a` \(renamed from `a`\) .* unit #3/,
    /^Undo .*`db\/a`/,
  ],
]);

advises("scope_violation", [
  [
    "two units",
    { units: [4, 3].map((number) => linked({ number, scope: { may: ["docs"] } })) },
    /#3 and #4/,
    /#3 or #4/,
  ],
]);

const adopted = (...states: string[]) => ({
  policy: only("ci", { check_method: { github_check: "test" } }),
  other_checks: states.map((state) => otherCheck("test", state)),
});

advises("evidence_missing", [
  [
    "an adopted check that never started",
    adopted(),
    /has not started/,
    /^Wait for the check `test`/,
  ],
  ["one that was skipped", adopted("skipped"), /ended as `skipped`/, /only `success`/],
  ["one that was neutral", adopted("neutral"), /ended as `neutral`/, /only `success`/],
  ["one that was cancelled", adopted("cancelled"), /ended as `cancelled`/, /from its own page/],
  [
    "a manual endpoint",
    { policy: only("look", { check_method: { manual: "Look" }, on_pull_request: true }) },
    /A person/,
    /`\/evidence look`/,
  ],
]);

advises("evidence_stale", [
  ["an adopted check", { ...adopted("success"), now: daysLater(8) }, /7 days/, /from its own page/],
]);

advises("evidence_pending", [["an adopted check", adopted("pending"), /is running\.$/, /^Wait/]]);

const MENDED = target("build", { check_method: "make" });
const newVersionFails = {
  proposal: proposal({ edited: [MENDED] }),
  evidence: [passed(), failed(MENDED, { variant: "proposed" })],
};

advises("endpoint_failed", [
  [
    "on the base too",
    { evidence: [failed()], failing_on_base: ["build"] },
    /already failing/,
    /on `main` first/,
  ],
  [
    "on a branch that is behind",
    { evidence: [failed()], diff: diff(["a"], { behind_by: 1 }) },
    /^`build` failed/,
    /update the branch/,
  ],
  ["a new version", newVersionFails, /^The new version of `build`/, /^Mend/],
]);

advises("definition_changed", [
  [
    "approved, and not passing",
    newVersionFails,
    /edits the endpoint `build`\.$/,
    /new version pass/,
  ],
  [
    "a new endpoint",
    { proposal: proposal({ edited: [target("links")] }), approvals: [] },
    /adds the endpoint `links`/,
    /\/approve/,
  ],
  [
    "a pinned file",
    { policy: only("build", { pin: ["src"] }), approvals: [] },
    /`src\/app.ts`, a pinned file/,
    /\/approve/,
  ],
]);

const item = (parts: object) => ({
  units: [linked({ acceptance: [criterion("It works", parts)] })],
});
const NIGHTLY = policy({ endpoints: [BUILD, target("nightly", { on_pull_request: false })] });
const reporting = (artifact: object) => {
  const tests = target("unit", { artifacts_expected: [{ path: "report.xml", ...artifact }] });
  return { policy: policy({ endpoints: [tests] }), evidence: [passed(tests)] };
};

advises("criteria_open", [
  ["an unknown endpoint", item({ endpoint_id: "gone" }), /`gone`, which is no active/, /^Correct/],
  [
    "one that does not gate",
    { ...item({ endpoint_id: "nightly" }), policy: NIGHTLY },
    /does not run on pull requests/,
    /^Correct/,
  ],
  [
    "one that failed",
    { ...item({ endpoint_id: "build" }), evidence: [failed()] },
    /needs `build` to pass/,
    /^Make `build` pass/,
  ],
  [
    "a test that nothing reports",
    { ...item({ test: "adds" }), ...reporting({}) },
    /has not run/,
    /`format: junit`/,
  ],
  [
    "a test that did not pass",
    { ...item({ test: "adds" }), ...reporting({ format: "junit" }) },
    /has not run/,
    /test named `adds`/,
  ],
]);

const labelled = (name: "TOOLSMITH" | "SERVICE" | "GOVERNANCE" | "CONTACT" | "CONTRACT") => ({
  units: [linked({ mode: { name, source: "label" } })],
  policy: policy({ endpoints: [] }),
});

advises("mode_evidence_missing", [
  ["toolsmith", labelled("TOOLSMITH"), /smoke run/, /`\/evidence`/],
  ["service", labelled("SERVICE"), /health check/, /`\/evidence`/],
  ["governance", labelled("GOVERNANCE"), /decision/, /`\/evidence`/],
  ["contact", labelled("CONTACT"), /follow-up/, /`\/evidence`/],
]);

advises("debug_packet_required", [
  ["contract", labelled("CONTRACT"), /`mode:contract`/, /\/debug-packet/],
]);

advises("unit_missing", [
  ["a line that names no unit", { unknown_units: [9] }, /names #9/, /^Label #9/],
  ["an agent's", { pull: { from_agent_run: true } }, /^An agent's/, /Unit: #/],
]);

advises("dependency_open", [
  ["one that waits", { stacked_on: [{ number: 6, verdict: "DEGRADE" }] }, /#6/, /#6 asks\.$/],
  [
    "a stack",
    { stacked_on: [{ number: 6, verdict: null }] },
    /stacked on #6/,
    /#6 asks.* reopen it/,
  ],
]);
