import type { Endpoint } from "../../../model/config/endpoint.js";
import type { EndpointRow } from "../../../model/gate/decision.js";
import type { EvidenceFact, OtherCheck } from "../../../model/gate/facts.js";

export interface EvidenceContext {
  now: string;
  head: string;
  /** Stale evidence is run again only if someone has shown interest since it went stale. */
  activity_at: string;
  may_run: boolean;
  other_checks: readonly OtherCheck[];
}

/** What is known about one requirement, before the policy says what follows from it. */
export interface Standing {
  state: EndpointRow["state"];
  why: string | null;
  /** What to do, where the general advice for the state would not help. */
  fix: string | null;
  fact: EvidenceFact | null;
  url: string | null;
  dispatch: boolean;
  /** The last moment at which the evidence is fresh, in milliseconds. */
  fresh_until: number | null;
}

export const NOTHING = {
  why: null,
  fix: null,
  fact: null,
  url: null,
  dispatch: false,
  fresh_until: null,
};

export function tooOld(endpoint: Endpoint): string {
  return `Evidence counts for ${endpoint.freshness_policy.replace("<= ", "")}.`;
}
