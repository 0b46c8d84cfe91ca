import type { EvidenceLink } from "../../model/attestation.js";
import type { ConfigError } from "../../model/config/error.js";
import type { Config } from "../../model/config/schema.js";
import type { EndpointStanding, FrontierUnit } from "../../model/frontier.js";
import type { OpRun } from "../../model/op-run.js";
import type { EndpointResult } from "../../model/result.js";
import type { Status } from "../../model/status.js";

/** An endpoint's newest evidence, from a run, a person or another App. */
export interface Proof {
  link: EvidenceLink;
  result: EndpointResult;
  /** Of the definition that it proves. Null where that can't be told. */
  definition_digest: string | null;
}

export interface EndpointFacts
  extends Pick<EndpointStanding, "running" | "lost_run" | "broken_by" | "packet"> {
  proof: Proof | null;
  drifted: boolean;
  /** Of the tip. Null where only its run can tell. */
  missing_runbooks: string[] | null;
  /** For an endpoint that is never run. A run's own are in its result. */
  missing_prerequisites: string[];
}

export const NOTHING_KNOWN: EndpointFacts = {
  proof: null,
  drifted: false,
  missing_runbooks: null,
  missing_prerequisites: [],
  running: false,
  lost_run: null,
  broken_by: null,
  packet: null,
};

/** The status last recorded for an endpoint, or (with no `endpoint_id`) for a project. */
export interface KeptStatus {
  project_id: string;
  endpoint_id: string | null;
  status: Status;
  reason: string | null;
  since: string;
  first_seen_at: string;
}

export interface FrontierFacts {
  /** Null for a checkout. */
  place: { repository: string; url: string; branch: string } | null;
  config: Config;
  config_errors: ConfigError[];
  /** By endpoint. */
  endpoints: ReadonlyMap<string, EndpointFacts>;
  /** Null where no history is kept. */
  kept: readonly KeptStatus[] | null;
  /** The last one of each project. */
  check_ins: ReadonlyMap<string, string>;
  units: FrontierUnit[];
  /** The newest finished run of each operator that has a schedule. */
  scheduled_runs: readonly OpRun[];
  now: string;
}
