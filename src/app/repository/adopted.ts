import { readCommitChecks } from "../../github/read/checks.js";
import { activeEndpoints, adoptedCheckOf } from "../../model/config/lookup.js";
import type { Config } from "../../model/config/schema.js";
import { digestOf } from "../../model/digest.js";
import { adoptedResult } from "../../rules/frontier/adopted.js";
import { keepAdopted, latestAdopted } from "../../store/frontier/readings.js";
import { watchChecks } from "../../store/gate/repositories.js";
import type { Scope } from "../scope.js";

/** Keeps what the adopted checks say of the tip. A job can be run again, so each look reads them. */
export async function followAdopted(scope: Scope, tip: string, config: Config): Promise<void> {
  const { db, repository } = scope;
  const targets = activeEndpoints(config).filter(adoptedCheckOf);
  const names = targets.flatMap((target) => adoptedCheckOf(target)?.github_check ?? []);
  if (names.length === 0) {
    return;
  }
  if (names.some((name) => !repository.watched_checks.includes(name))) {
    await watchChecks(db, repository.id, names);
  }
  const { others } = await readCommitChecks(scope.api, tip);
  const known = await latestAdopted(db, repository.id);
  for (const target of targets) {
    const { endpoint_id } = target.endpoint;
    const result = adoptedResult(target, tip, others);
    if (result !== null && digestOf(result) !== digestOf(known.get(endpoint_id) ?? null)) {
      await keepAdopted(db, { repository_id: repository.id, endpoint_id }, result);
    }
  }
}
