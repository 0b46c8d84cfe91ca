import type { Config } from "../../model/config/schema.js";
import { UserError } from "../../model/user-error.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import { lockUntilCommit } from "../../store/locks.js";
import { inTransaction } from "../../store/transaction.js";
import type { Scope } from "../scope.js";

/** All that proposals need, short of filing one: nothing here calls GitHub. */
export type Place = Pick<Scope, "db" | "repository" | "now">;

/** One transaction at a time in an installation, since its repositories can share a finding. */
export function exclusively<T>(place: Place, work: (locked: Place) => Promise<T>): Promise<T> {
  const { repository } = place;
  return inTransaction(place.db, async (tx) => {
    await lockUntilCommit(tx, `proposals:${repository.installation_id}`);
    return work({ db: tx, repository, now: () => place.now() });
  });
}

export async function configOf({ db, repository }: Place): Promise<Config> {
  const config = await lastValidConfig(db, repository.id);
  if (config === null) {
    throw new UserError(
      `Proposals need a configuration on the default branch of ${repository.full_name}. Run \`proofgate init\` there first.`,
    );
  }
  return config;
}
