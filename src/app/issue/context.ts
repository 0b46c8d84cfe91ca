import type { References } from "../../github/read/linked-issues.js";
import { activeEndpoints, type ProjectEndpoint } from "../../model/config/lookup.js";
import type { Config } from "../../model/config/schema.js";
import type { LabelAction } from "../../model/field.js";
import type { DefaultBranch } from "../../model/repository.js";
import type { IssueThread } from "../../model/thread.js";
import type { Unit } from "../../model/unit.js";

export interface IssueContext {
  issue: IssueThread;
  references: References;
  config: Config | null;
  default_branch: DefaultBranch | null;
}

/** What the App shows and does on an issue. */
export interface Card {
  markdown: string;
  actions: LabelAction[];
  wake_at: string | null;
}

/** Those of a unit's project, or all of them when it has none. */
export function endpointsFor({ config }: IssueContext, unit: Unit | null): ProjectEndpoint[] {
  const endpoints = config === null ? [] : activeEndpoints(config);
  return endpoints.filter(({ project_id }) => project_id === (unit?.project_id ?? project_id));
}
