import { ensureLabels } from "../../github/write/labels.js";
import type { Config } from "../../model/config/schema.js";
import { digestOf } from "../../model/digest.js";
import { wantedLabels } from "../../rules/labels.js";
import { claimPeriod, findMark, moveMark } from "../../store/periods.js";
import { unlessRefused } from "../gate/cosmetic.js";
import type { Scope } from "../scope.js";

/** An organisation's idle repositories must not spend the hourly writes that its checks need. */
const UNCONFIGURED_EVERY_MS = 60_000;

/** Creates the labels once, so that one that somebody deletes stays deleted. */
export async function createLabels(scope: Scope, config: Config | null): Promise<void> {
  const { db, repository } = scope;
  const labels = wantedLabels(config);
  const mark = `labels:${repository.id}:${digestOf(labels.map(({ name }) => name))}`;
  if ((await findMark(db, mark)) !== null) {
    return;
  }
  const turn = `labels-of-installation:${repository.installation_id}`;
  if (config !== null || (await claimPeriod(db, turn, scope.now(), UNCONFIGURED_EVERY_MS))) {
    await unlessRefused(scope, ensureLabels(scope.api, labels));
    await moveMark(db, mark, scope.now());
  }
}
