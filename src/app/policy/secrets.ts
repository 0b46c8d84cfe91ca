import { type SecretsPolicy, secretsSchema } from "../../model/config/gate.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import type { Db } from "../../store/tables.js";

/** What a repository counts as a credential, from the store alone. */
export async function secretsInForce(db: Db, repositoryId: number): Promise<SecretsPolicy> {
  return (await lastValidConfig(db, repositoryId))?.secrets ?? secretsSchema.parse({});
}
