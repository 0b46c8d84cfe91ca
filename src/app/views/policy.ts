import { z } from "zod";
import { configDigest } from "../../model/config/digest.js";
import { configErrorSchema } from "../../model/config/error.js";
import { parseConfig } from "../../model/config/parse.js";
import { CONFIG_PATHS } from "../../model/config/paths.js";
import type { Config } from "../../model/config/schema.js";
import { draftOf, simulationSchema } from "../../rules/ledger/simulate.js";
import { findBranch } from "../../store/frontier/branch.js";
import { lastValidConfig } from "../../store/gate/repositories.js";
import type { Db } from "../../store/tables.js";
import { simulateRecent } from "../ledger/recent.js";
import type { Named } from "./frontier.js";

export const policyViewSchema = z.object({
  /** The default branch's last valid configuration, with its defaults filled in. */
  config: z.record(z.string(), z.unknown()).nullable(),
  digest: z.string().nullable(),
  branch: z.string().nullable(),
  /** What is wrong with the file as it is now. */
  errors: z.array(configErrorSchema),
});
export type PolicyView = z.infer<typeof policyViewSchema> & { config: Config | null };

export const trialViewSchema = z.object({
  errors: z.array(configErrorSchema),
  advice: z.array(configErrorSchema),
  /** Null when the draft has errors. */
  simulation: simulationSchema.nullable(),
});
export type TrialView = z.infer<typeof trialViewSchema>;

export async function policyView(db: Db, { id }: Named): Promise<PolicyView> {
  const [config, branch] = [await lastValidConfig(db, id), await findBranch(db, id)];
  return {
    config,
    digest: config && configDigest(config),
    branch: branch?.name ?? null,
    errors: branch?.config_errors ?? [],
  };
}

/** Tries a draft on the last decision of each recent pull request. It changes nothing. */
export async function trialView(db: Db, { id }: Named, source: string): Promise<TrialView> {
  const { config, errors, advice } = parseConfig(source, { file: CONFIG_PATHS[0] });
  const simulation = config && (await simulateRecent(db, id, draftOf(config)));
  return { errors, advice, simulation };
}
