import type { AdoptedCheck, Endpoint } from "../../../model/config/endpoint.js";
import { freshnessMs } from "../../../model/config/lookup.js";
import type { EndpointRow } from "../../../model/gate/decision.js";
import type { OtherCheck } from "../../../model/gate/facts.js";
import { FAILING_CHECK_STATES } from "../check.js";
import { highest } from "../order.js";
import { quote } from "../words.js";
import { type EvidenceContext, NOTHING, type Standing, tooOld } from "./standing.js";

const BEST_FIRST: readonly EndpointRow["state"][] = ["passed", "running", "missing", "failed"];

/** Where an endpoint stands that adopts a check which another App runs. */
export function adoptedStanding(
  endpoint: Endpoint,
  { github_check: name, app }: AdoptedCheck,
  context: EvidenceContext,
): Standing {
  const check = highest(
    context.other_checks.filter((each) => each.name === name && each.app === app),
    (each) => BEST_FIRST.indexOf(stateOfCheck(each)),
  );
  if (check === undefined) {
    const why = `The check ${quote(name)} by ${quote(app)} has not started on this commit.`;
    const fix = `Wait for the check ${quote(name)}. If it does not start, update the branch, and see that its workflow runs for this change.`;
    return { ...NOTHING, state: "missing", why, fix };
  }
  const known = { ...NOTHING, state: stateOfCheck(check), url: check.url };
  const again = `Run the check ${quote(name)} again, from its own page.`;
  if (known.state === "running") {
    return known;
  }
  if (known.state !== "passed") {
    const why = `The check ${quote(name)} ended as ${quote(check.state)}.`;
    const skipped = `Have the check ${quote(name)} run for this change: only \`success\` proves anything.`;
    const fix = check.state === "skipped" || check.state === "neutral" ? skipped : again;
    return { ...known, why, fix: known.state === "missing" ? fix : null };
  }
  if (check.completed_at === null) {
    return known;
  }
  const freshUntil = Date.parse(check.completed_at) + freshnessMs(endpoint);
  return Date.parse(context.now) <= freshUntil
    ? { ...known, fresh_until: freshUntil }
    : { ...known, state: "stale", why: tooOld(endpoint), fix: again };
}

function stateOfCheck({ state }: OtherCheck): EndpointRow["state"] {
  if (state === "success") {
    return "passed";
  }
  if (state === "pending") {
    return "running";
  }
  return FAILING_CHECK_STATES.includes(state) ? "failed" : "missing";
}
