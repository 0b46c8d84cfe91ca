import { activeEndpoints, type ProjectEndpoint } from "../../../model/config/lookup.js";
import type { Config } from "../../../model/config/schema.js";
import { digestOf } from "../../../model/digest.js";
import type { Proposal } from "../../../model/gate/facts.js";
import { sortedSet } from "../order.js";

/** The part of a parsed configuration that matters here. */
interface Parsed {
  config: Config | null;
  errors: readonly Proposal["errors"][number][];
}

/** `before` is the merge base's configuration. `after` is the head's, or null when it is deleted. */
export function proposalOf(before: Config | null, after: Parsed | null): Proposal {
  if (after !== null && after.config === null) {
    const errors = after.errors.map(({ file, line, message }) => ({ file, line, message }));
    return { errors, deleted: false, edited: [], removed_endpoint_ids: [], removed_op_ids: [] };
  }
  const earlier = endpointsById(before);
  const proposed = endpointsById(after?.config ?? null);
  return {
    errors: [],
    deleted: after === null,
    edited: [...proposed]
      .filter(([id, target]) => digestOf(target) !== digestOf(earlier.get(id) ?? null))
      .map(([, target]) => target),
    removed_endpoint_ids: sortedSet([...earlier.keys()].filter((id) => !proposed.has(id))),
    // The configuration declares no operators of its own.
    removed_op_ids: [],
  };
}

function endpointsById(config: Config | null): Map<string, ProjectEndpoint> {
  const targets = config === null ? [] : activeEndpoints(config);
  return new Map(targets.map((target) => [target.endpoint.endpoint_id, target]));
}
