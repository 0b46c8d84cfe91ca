import { readUnit } from "../../src/markdown/unit/read.js";
import { unitFactsSchema } from "../../src/rules/unit/facts.js";
import { issueFacts } from "./issue.js";

export function unitFacts(issueOverrides = {}, overrides = {}) {
  const issue = issueFacts(issueOverrides);
  return unitFactsSchema.parse({
    unit: readUnit(issue, null, { next_pointer: null }),
    labels: issue.labels,
    state_reason: issue.state_reason,
    created_at: issue.created_at,
    dependencies: issue.blocked_by,
    pulls: [],
    attestations: { count: 0, links: [] },
    waiting_on_wip_cap: false,
    plan_approval: null,
    frontier: null,
    promotion: { times_reopened: 0, operator_days: 0, sub_issues: 0, dependants: 0 },
    now: "2026-01-02T00:00:00Z",
    ...overrides,
  });
}

export function linkedPull(state, verdict, ...statuses) {
  return {
    number: 9,
    url: "https://example.com/acme/wiki/pull/9",
    title: "Mend the index",
    state,
    closes: true,
    verdict,
    next_step: verdict === "ACCEPT" ? null : "Fix the link check.",
    evidence: statuses.map((status, index) => ({
      endpoint_id: `check-${index}`,
      status,
      run_url: "https://example.com/runs/1",
      commit: "abc1234def",
    })),
  };
}
