import { expect, it } from "vitest";
import type { Evidence } from "../../../src/model/evidence.js";
import { reusableEvidence } from "../../../src/rules/runs/reuse.js";
import {
  BUILD,
  daysLater,
  failed,
  passed,
  target,
  unreported,
  weak,
} from "../../support/gate-facts.js";

function stored(facts: ReturnType<typeof passed>[]): Evidence[] {
  return facts.map((fact, sequence) => ({
    ...fact,
    sequence,
    key: "key",
    attempt: 1,
    reused_from: null,
  }));
}

it.each([
  ["no run", [], 1, null],
  ["a pass at the limit of its freshness", [passed()], 7, 0],
  ["a stale pass", [passed()], 7.001, null],
  ["weak evidence", [weak()], 1, null],
  ["a pass, then a failure", [passed(), failed()], 1, null],
  ["a failure, then a pass", [failed(), passed()], 1, 1],
  [
    "a pass, then runs with no word",
    [passed(), unreported("missing"), unreported("running")],
    1,
    0,
  ],
  ["a report with no result", [passed(BUILD, { result: null })], 1, null],
])("after %s", (_, facts, days, reused) => {
  const evidence = stored(facts);
  for (const sameKey of [evidence, evidence.toReversed()]) {
    expect(reusableEvidence(BUILD.endpoint, sameKey, daysLater(days))).toBe(
      reused === null ? null : evidence[reused],
    );
  }
});

it.each([
  { type: "service_health" },
  { needs_keys: true, on_pull_request: false },
  { check_method: { http: "https://example.com" } },
  { check_method: { manual: "Look at it" } },
])("never reuses the pass of %j, which can change while its files don't", (written) => {
  const { endpoint } = target("build", written);
  expect(reusableEvidence(endpoint, stored([passed()]), daysLater(1))).toBeNull();
});
