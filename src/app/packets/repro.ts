import type { Repro } from "../../markdown/packet/body.js";
import type { ProjectEndpoint } from "../../model/config/lookup.js";
import type { Evidence } from "../../model/evidence.js";
import type { EndpointResult } from "../../model/result.js";

interface Failed extends Pick<Evidence, "endpoint_id" | "commit" | "log_excerpt" | "run_url"> {
  result: Pick<EndpointResult, "command" | "reasons"> | null;
}

export function reproOf({ endpoint, setup }: ProjectEndpoint, evidence: Failed): Repro {
  const { endpoint_id, commit, result, log_excerpt, run_url } = evidence;
  const artifacts = endpoint.artifacts_expected.map(({ path }) => path).join(", ");
  const check = result?.command ?? null;
  return {
    endpoint_id,
    commit,
    command: check !== null && setup ? `${setup}\n${check}` : check,
    expected: artifacts === "" ? "It passes." : `It passes and leaves ${artifacts}`,
    actual: (result?.reasons ?? []).map(({ message }) => message).join(" "),
    log_excerpt,
    run_url,
  };
}
