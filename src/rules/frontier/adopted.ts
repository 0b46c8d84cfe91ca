import { definitionDigest, type ProjectEndpoint } from "../../model/config/lookup.js";
import type { OtherCheck } from "../../model/gate/facts.js";
import type { AdoptedResult } from "./proofs.js";

const FAILURES: readonly string[] = ["failure", "error", "timed_out", "startup_failure"];

export function adoptedCheckOf({
  endpoint,
}: ProjectEndpoint): { github_check: string; app: string } | null {
  const method = endpoint.check_method;
  return method !== null && typeof method !== "string" && "github_check" in method ? method : null;
}

/** Null while it proves nothing: not started, under way, skipped or cancelled. Any failure wins. */
export function adoptedResult(
  target: ProjectEndpoint,
  commit: string,
  checks: readonly OtherCheck[],
): AdoptedResult | null {
  const wanted = adoptedCheckOf(target);
  const named = checks.filter(
    ({ name, app }) => name === wanted?.github_check && app === wanted.app,
  );
  const failed = named.find(({ state }) => FAILURES.includes(state));
  const passed = named.every(({ state }) => state === "success") ? named[0] : undefined;
  const check = failed ?? passed;
  if (!check?.completed_at) {
    return null;
  }
  return {
    commit,
    definition_digest: definitionDigest(target),
    status: failed ? "FAIL" : "PASS",
    conclusion: check.state,
    url: check.url,
    completed_at: check.completed_at,
  };
}
