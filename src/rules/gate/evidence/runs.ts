import type { Endpoint } from "../../../model/config/endpoint.js";
import { checkKind, definitionDigest, freshnessMs } from "../../../model/config/lookup.js";
import type { EvidenceFact } from "../../../model/gate/facts.js";
import type { EndpointResult } from "../../../model/result.js";
import { holdsMerge } from "../../../model/status.js";
import { isReusable } from "../../runs/reuse.js";
import { highest } from "../order.js";
import { quote, sentence } from "../words.js";
import type { Requirement } from "./required.js";
import { type EvidenceContext, NOTHING, type Standing, tooOld } from "./standing.js";

const MAX_WHY_PARTS = 3;

/** Where an endpoint stands by our own runs. `facts` are those of this endpoint. */
export function runStanding(
  { variant, target }: Requirement,
  facts: readonly EvidenceFact[],
  context: EvidenceContext,
): Standing {
  const { endpoint } = target;
  const digest = definitionDigest(target);
  const usable = facts.filter(
    (fact) => fact.variant === variant && fact.definition_digest === digest,
  );
  const fact =
    newest(usable.filter(({ commit }) => commit === context.head)) ?? reusable(endpoint, usable);
  if (fact === undefined) {
    return toRun(endpoint, context);
  }
  const known = { ...NOTHING, fact, url: fact.run_url };
  if (fact.state === "running") {
    return { ...known, state: "running" };
  }
  if (fact.state !== "reported" || fact.result === null) {
    const state = fact.state === "missing" ? "missing" : "invalid";
    const why = sentence(fact.cause ?? "The run left no result");
    return { ...known, state, why, fix: fact.fix === null ? null : sentence(fact.fix) };
  }
  const state = stateOf(fact.result);
  const reported = { ...known, state, why: whyOf(fact.result) };
  if (state === "failed" || (state === "weak" && !endpoint.allow_warn)) {
    return reported;
  }
  const freshUntil = Date.parse(fact.result.finished_at) + freshnessMs(endpoint);
  if (Date.parse(context.now) <= freshUntil) {
    return { ...reported, fresh_until: freshUntil };
  }
  const wanted = Date.parse(context.activity_at) > freshUntil || checkKind(endpoint) === "manual";
  return wanted ? toRun(endpoint, context) : { ...known, state: "stale", why: tooOld(endpoint) };
}

function newest(facts: readonly EvidenceFact[]): EvidenceFact | undefined {
  return highest(facts, ({ sequence }) => sequence);
}

/** Another commit's PASS, unless a later run has put it in doubt or it describes a live system. */
function reusable(endpoint: Endpoint, facts: readonly EvidenceFact[]): EvidenceFact | undefined {
  if (!isReusable(endpoint)) {
    return undefined;
  }
  const latest = newest(facts.filter(({ state }) => state === "reported"));
  return latest?.result && stateOf(latest.result) === "passed" ? latest : undefined;
}

function toRun(endpoint: Endpoint, context: EvidenceContext): Standing {
  if (checkKind(endpoint) === "manual") {
    const fix = `Check it by hand, and attest it with ${quote(`/evidence ${endpoint.endpoint_id}`)}.`;
    return { ...NOTHING, state: "missing", why: "A person must confirm it.", fix };
  }
  return context.may_run
    ? { ...NOTHING, state: "running", dispatch: true }
    : { ...NOTHING, state: "not_authorized" };
}

/** A WARN that only gives notice, of a missing runbook say, is as good as a PASS. */
function stateOf({ status, reasons }: EndpointResult): "passed" | "weak" | "failed" {
  if (status === "FAIL") {
    return "failed";
  }
  return reasons.some(({ code }) => holdsMerge(code, false)) ? "weak" : "passed";
}

function whyOf({ reasons }: EndpointResult): string | null {
  const parts = reasons
    .toSorted((a, b) => Number(holdsMerge(b.code, false)) - Number(holdsMerge(a.code, false)))
    .slice(0, MAX_WHY_PARTS)
    .map(({ code, message }) => `${sentence(message).replace(/\.$/, "")} (${quote(code)}).`);
  return parts.length === 0 ? null : parts.join(" ");
}
