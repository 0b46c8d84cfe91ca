import type { Endpoint } from "../../model/config/endpoint.js";
import type { Observation } from "../../model/observation.js";
import type { StatusReason } from "../../model/status.js";
import { testFaults } from "./gates.js";

const NO_TESTS =
  "The check's output shows no test that ran. Add one; or, if `min_tests` does not know this test tool, gate on a JUnit report in its place.";

/** An endpoint's `min_tests`, held against what its command printed. */
export function printedTestReasons(
  { min_tests, warn_exit_codes }: Endpoint,
  { ending, exit_code, printed_tests }: Observation,
): StatusReason[] {
  // A check that failed says so itself, and may have stopped before its tests.
  const couldPass = exit_code === 0 || warn_exit_codes.some((code) => code === exit_code);
  if (min_tests === undefined || ending !== "finished" || !couldPass) {
    return [];
  }
  const messages = printed_tests
    ? testFaults(min_tests, printed_tests).map((fault) => `The check's output ${fault}.`)
    : [NO_TESTS];
  return messages.map((message) => ({ code: "content_invalid", message }));
}
