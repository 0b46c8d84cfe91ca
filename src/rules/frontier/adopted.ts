import {
  adoptedCheckOf,
  definitionDigest,
  type ProjectEndpoint,
} from "../../model/config/lookup.js";
import type { OtherCheck } from "../../model/gate/facts.js";
import { FAILING_CHECK_STATES } from "../gate/check.js";
import type { AdoptedResult } from "./proofs.js";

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
  const failed = named.find(({ state }) => FAILING_CHECK_STATES.includes(state));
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
