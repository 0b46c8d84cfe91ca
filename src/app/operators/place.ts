import { activeEndpoints, type ProjectEndpoint } from "../../model/config/lookup.js";
import { isActive } from "../../model/config/project.js";
import type { Config } from "../../model/config/schema.js";
import type { OpRun } from "../../model/op-run.js";
import type { DefaultBranch } from "../../model/repository.js";
import type { Unit } from "../../model/unit.js";
import type { Db } from "../../store/tables.js";
import { defaultBranchRun, keyedOnDefault } from "../repository/default-branch.js";
import { type Asker, DEFAULT_BRANCH, planRuns } from "../runs/plan.js";
import type { Scope } from "../scope.js";

/** `usual`: what runs here unasked. `project`: also what gates no merge. `all`: of any project. */
export type Reach = "usual" | "project" | "all";

export interface Selection {
  targets: ProjectEndpoint[];
  plan(tx: Db, asker: Asker): Promise<void>;
}

/** Where an operator is asked to run: on the default branch, or on a pull request's head. */
export interface Place {
  thread: OpRun["thread"];
  units: readonly Unit[];
  project_id: string | null;
  /** Always the default branch's, so that a change can't redefine what runs on it. */
  config: Config;
  branch: DefaultBranch;
  /** Whose evidence its endpoints' runs are. */
  subject: string;
  commit: string;
  pin_commit: string | null;
  /** Those that may be named. */
  endpoints: readonly ProjectEndpoint[];
  select(isWanted: (target: ProjectEndpoint) => boolean, reach: Reach): Promise<Selection>;
}

export function onDefaultBranch(
  scope: Scope,
  known: Pick<Place, "thread" | "units" | "project_id" | "config" | "branch">,
): Place {
  const { config, branch, project_id } = known;
  const endpoints = activeEndpoints(config);
  const own = endpoints.filter((each) => each.project_id === (project_id ?? each.project_id));
  return {
    ...known,
    subject: DEFAULT_BRANCH,
    commit: branch.commit,
    pin_commit: null,
    endpoints,
    async select(isWanted, reach) {
      const targets = (reach === "all" ? endpoints : own).filter(isWanted);
      const keyed = await keyedOnDefault(scope, branch, targets);
      const request = { ...defaultBranchRun(branch, config), endpoints: keyed };
      return { targets, plan: (tx, asker) => planRuns(scope, tx, { ...request, ...asker }) };
    },
  };
}

/** The place's project, or the only one that is active. */
export function projectOf({ project_id, config }: Place): string | null {
  const [only, other] = config.projects.filter(({ state }) => isActive(state));
  return project_id ?? (other === undefined ? (only?.project_id ?? null) : null);
}
