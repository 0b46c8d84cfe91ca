import { gateSchema, secretsSchema } from "../../model/config/gate.js";
import type { Policy } from "../../model/gate/facts.js";

/** What a repository's first configuration is judged by. */
export function defaultPolicy(): Policy {
  return {
    gate: gateSchema.parse({}),
    secrets: secretsSchema.parse({}),
    endpoints: [],
    code_owners: [],
  };
}
