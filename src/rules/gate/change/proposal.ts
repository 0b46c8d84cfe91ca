import { activeEndpoints, type ProjectEndpoint } from "../../../model/config/lookup.js";
import { CONFIG_PATHS } from "../../../model/config/paths.js";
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
    const errors = showable(after.errors);
    return { errors, deleted: false, edited: [], removed_endpoint_ids: [], removed_op_ids: [] };
  }
  const earlier = endpointsById(before);
  const proposed = endpointsById(after?.config ?? null);
  const keptOpIds = opIds(after?.config ?? null);
  return {
    errors: [],
    deleted: after === null,
    edited: [...proposed]
      .filter(([id, target]) => digestOf(target) !== digestOf(earlier.get(id) ?? null))
      .map(([, target]) => target),
    removed_endpoint_ids: sortedSet([...earlier.keys()].filter((id) => !proposed.has(id))),
    removed_op_ids: sortedSet(opIds(before).filter((id) => !keptOpIds.includes(id))),
  };
}

/** A change can make `_extends` name any file that the App can read, and an error quotes its file. */
function showable(errors: Parsed["errors"]): Proposal["errors"] {
  const isOwn = (file: string): boolean => CONFIG_PATHS.some((path) => path === file);
  const own = errors.filter(({ file }) => isOwn(file));
  const shared = sortedSet(errors.map(({ file }) => file).filter((file) => !isOwn(file)));
  const message = "This shared file is invalid. `proofgate validate` in its repository says why.";
  return [
    ...own.map(({ file, line, message }) => ({ file, line, message })),
    ...shared.map((file) => ({ file, line: null, message })),
  ];
}

function opIds(config: Config | null): string[] {
  return (config?.operators ?? []).map(({ op_id }) => op_id);
}

function endpointsById(config: Config | null): Map<string, ProjectEndpoint> {
  const targets = config === null ? [] : activeEndpoints(config);
  return new Map(targets.map((target) => [target.endpoint.endpoint_id, target]));
}
