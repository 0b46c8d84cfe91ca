import type { ProjectEndpoint } from "../../../model/config/lookup.js";
import type { GateFacts, Policy } from "../../../model/gate/facts.js";
import { compileGlobs } from "../../../model/glob.js";
import { changedPaths } from "../change/paths.js";
import { quote } from "../words.js";

export interface DefinitionChange {
  endpoint_id: string;
  /** What the change does, as words that follow "This change". */
  what: string;
  /** The endpoint as the change would have it; null when it is removed. */
  proposed: ProjectEndpoint | null;
}

type Change = Pick<GateFacts, "diff" | "proposal" | "first_configuration">;

/** The endpoints whose meaning the change alters, by their ids. */
export function definitionChanges(change: Change, policy: Policy): Map<string, DefinitionChange> {
  const changes = new Map<string, DefinitionChange>();
  if (change.first_configuration) {
    return changes;
  }
  const note = (endpoint_id: string, what: string, proposed: ProjectEndpoint | null): void => {
    changes.set(endpoint_id, { endpoint_id, what, proposed });
  };

  const paths = changedPaths(change.diff);
  for (const target of policy.endpoints) {
    const { endpoint_id: id, pin } = target.endpoint;
    const pinned = pin.length === 0 ? undefined : paths.find(compileGlobs(pin));
    if (pinned !== undefined) {
      note(id, `edits ${quote(pinned)}, a pinned file of the endpoint ${quote(id)}`, target);
    }
  }
  const inForce = new Set(policy.endpoints.map(({ endpoint }) => endpoint.endpoint_id));
  for (const target of change.proposal?.edited ?? []) {
    const id = target.endpoint.endpoint_id;
    note(id, `${inForce.has(id) ? "edits" : "adds"} the endpoint ${quote(id)}`, target);
  }
  for (const id of change.proposal?.removed_endpoint_ids ?? []) {
    note(id, `removes or renames the endpoint ${quote(id)}, whose history hangs on that id`, null);
  }
  return changes;
}
