export function issueFacts(overrides = {}) {
  return {
    number: 7,
    url: "https://example.com/acme/wiki/issues/7",
    title: "Mend the links",
    body: "Objective: No link is broken\nNext pointer: List the broken links",
    state: "open",
    state_reason: null,
    labels: ["unit:sprint"],
    author: null,
    created_at: "2026-01-01T00:00:00Z",
    closed_at: null,
    blocked_by: [],
    ...overrides,
  };
}
