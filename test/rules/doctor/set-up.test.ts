import { expect, it } from "vitest";
import { wantedAccess } from "../../../src/app/doctor/shipped.js";
import { gateSchema } from "../../../src/model/config/gate.js";
import type { BranchRules } from "../../../src/model/doctor/facts.js";
import type { Finding } from "../../../src/model/doctor/report.js";
import { accessFindings, installationFinding } from "../../../src/rules/doctor/access.js";
import { databaseFindings } from "../../../src/rules/doctor/database.js";
import { actorFinding, boardFinding } from "../../../src/rules/doctor/repository.js";
import { requiredCheckFindings } from "../../../src/rules/doctor/required-check.js";
import { webhookFinding } from "../../../src/rules/doctor/webhooks.js";

const url = "https://github.example.com/x";
const wanted = wantedAccess();
const app = { ...wanted, id: 7, login: "gate[bot]", url, settings_url: url };
const UNREAD = { unread: "No answer." };

const statuses = (findings: Finding[]) => findings.map(({ status }) => status).join(" ");
const granting = (changes: object) => ({ permissions: { ...wanted.permissions, ...changes } });
const without = (event: string) => ({ events: wanted.events.filter((each) => each !== event) });

it.each([
  ["all", {}, "ok ok"],
  ["more", granting({ metadata: "write", pages: "read" }), "ok ok"],
  ["checks read-only", granting({ checks: "read" }), "failed ok"],
  ["contents read-only", granting({ contents: "read" }), "warning ok"],
  ["no contents", granting({ contents: undefined }), "failed ok"],
  ["no members", granting({ members: undefined }), "warning ok"],
  ["no pull_request event", without("pull_request"), "ok failed"],
  ["no merge_group event", without("merge_group"), "ok warning"],
  ["check_run only implied", without("check_run"), "ok ok"],
])("an App with %s", (_, changes, expected) => {
  expect(statuses(accessFindings({ ...app, ...changes }, wanted))).toBe(expected);
});

it.each([
  ["that has all", {}, "ok"],
  ["that is suspended", { suspended: true }, "failed"],
  ["that has not accepted actions", granting({ actions: "read" }), "failed"],
  ["that has not accepted members", granting({ members: undefined }), "warning"],
  [
    "of a person, who has no members",
    { ...granting({ members: undefined }), personal: true },
    "ok",
  ],
  ["that is absent", null, "failed"],
])("an installation %s", (_, changes, expected) => {
  const found = changes && { ...wanted, id: 1, url, personal: false, suspended: false, ...changes };
  expect(installationFinding(found, { app, wanted, repository: "a/b" }).status).toBe(expected);
});

it.each([
  ["a202 b202", {}, "ok", /reach https:\/\/gate.example.com;/],
  ["a202 a0", {}, "ok", /reach/],
  ["a202 b0", {}, "warning", /1 of the latest 2/],
  ["", {}, "unchecked", /Comment on any issue/],
  ["a0 b202", {}, "failed", /where GitHub can reach it/],
  ["a400", {}, "failed", /WEBHOOK_SECRET/],
  ["a404", {}, "failed", /api\/github\/webhooks/],
  ["a301", {}, "failed", /final address/],
  ["a500", {}, "failed", /server's log/],
  ["a202", { url: "" }, "failed", /no webhook address/],
  ["a202", { content_type: "form" }, "failed", /only JSON/],
  ["a200", { unheard: true }, "unchecked", /something else answers there/],
  ["a200", { url: "https://smee.io/hidden" }, "unchecked", /whether or not/],
])("webhooks answered [%s] with %j", (log, changes, status, words) => {
  const attempts = (log.match(/\w+/g) ?? []).map((entry) => ({
    guid: entry.charAt(0),
    status_code: Number(entry.slice(1)),
    delivered_at: "2026-01-01T00:00:00.000Z",
  }));
  const hook = { url: "https://gate.example.com/hidden", content_type: "json", attempts };
  const finding = webhookFinding({ ...hook, ...changes }, app, !("unheard" in changes));
  expect(finding.status).toBe(status);
  expect(`${finding.message} ${finding.fix}`).toMatch(words);
  expect(JSON.stringify(finding)).not.toContain("hidden");
});

const from = (app_id: number | null, name = "proofgate") => [{ name, app_id }];
const SHADOW = from(7, "proofgate (shadow)");

it.each<[string, Partial<BranchRules>, boolean, string]>([
  ["a ruleset", { rulesets: from(7) }, false, "ok ok"],
  ["classic protection", { rulesets: "unavailable", classic: from(7) }, false, "ok ok"],
  ["both, one of them bound", { rulesets: from(null), classic: from(7) }, false, "ok ok"],
  ["nothing", {}, false, "failed"],
  ["another check", { rulesets: from(7, "proofgate (next)") }, false, "failed"],
  ["a ruleset, beside its shadow", { rulesets: [...from(7), ...SHADOW] }, false, "ok ok failed"],
  ["its shadow, in shadow mode", { classic: SHADOW }, true, "warning failed"],
  ["a plan without rulesets", { rulesets: "unavailable" }, false, "failed"],
  ["any source", { rulesets: from(null) }, false, "ok failed"],
  ["another App too", { rulesets: from(7), classic: from(8) }, false, "ok failed"],
  ["rules that can't be read", { classic: UNREAD }, false, "unchecked"],
  [
    "any source, and unread rules",
    { rulesets: UNREAD, classic: from(null) },
    false,
    "ok unchecked",
  ],
  ["nothing, in shadow mode", {}, true, "warning"],
  ["a ruleset, in shadow mode", { rulesets: from(7) }, true, "failed"],
])("the check, required by %s", (_, rules, shadow, expected) => {
  const repository = {
    node_id: "R",
    url,
    default_branch: "main",
    archived: false,
    has_issues: true,
  };
  const setting = { app, repository, gate: gateSchema.parse({ shadow }) };
  const findings = requiredCheckFindings({ rulesets: [], classic: [], ...rules }, setting);
  expect(statuses(findings)).toBe(expected);
});

it.each([
  ["Gate[bot]", "ok"],
  ["gate", "failed"],
  [null, "failed"],
  [UNREAD, "unchecked"],
])("PROOFGATE_ACTOR as %j", (value, status) => {
  expect(actorFinding(value, { login: app.login, repository: "a/b" }).status).toBe(status);
});

it.each([
  [{ url, problem: null }, "ok"],
  [{ url, problem: "It is closed. Reopen it." }, "failed"],
  [{ url: null, problem: null }, "unchecked"],
])("the board as %j", (notice, status) => {
  expect(boardFinding(notice).status).toBe(status);
});

const healthy = { version: "18", read_only: false, pending: [], unknown: [], stalled: false };

it.each([
  [healthy, "ok ok"],
  [{ ...healthy, stalled: true }, "ok failed"],
  [{ ...healthy, read_only: true }, "failed"],
  [{ ...healthy, pending: ["a"] }, "warning"],
  [{ ...healthy, unknown: ["z"] }, "failed"],
  [UNREAD, "failed"],
  [null, "unchecked"],
])("the database as %j", (facts, expected) => {
  expect(statuses(databaseFindings(facts))).toBe(expected);
});
