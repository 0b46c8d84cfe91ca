import { ownersOf } from "../../model/codeowners.js";
import type { ChangedFile } from "../../model/gate/change.js";
import type { GateFacts, Policy } from "../../model/gate/facts.js";
import { changedPaths, isListedWhole } from "./change/paths.js";
import { affectedEndpoints } from "./evidence/required.js";
import { pathLanes } from "./lanes.js";
import { compareText, groupBy, sortedSet } from "./order.js";

const MIGRATION_PATH = /(?:^|\/)(?:migrations?|migrate|alembic)\//i;
const DESTRUCTIVE_NAME = /(?<![a-z])(?:drop|truncate|purge)(?![a-z])/i;
const NO_WAY_BACK = /\bnon.revert[ai]ble\b|\birreversible\b/i;

export interface Area {
  /** A top-level folder, or null for the files at the root. */
  folder: string | null;
  files: number;
  additions: number;
  deletions: number;
}

export interface Reversal {
  kind: "clean_revert" | "revert_with_migration" | "non_revertable";
  why: string;
}

/** What a change touches, read from its paths alone. It informs a reviewer, and decides nothing. */
export interface Impact {
  areas: Area[];
  project_ids: string[];
  owners: string[];
  escalated_paths: string[];
  migrations: string[];
  /** Null when the change can't be seen whole. */
  reversal: Reversal | null;
}

export function impactOf(facts: GateFacts, policy: Policy): Impact {
  const paths = changedPaths(facts.diff);
  const lanes = pathLanes(paths, policy, "self");
  const migrations = paths.filter((path) => MIGRATION_PATH.test(path));
  const affected = affectedEndpoints(paths, policy.endpoints, policy.gate);
  return {
    areas: areasOf(facts.diff.files),
    project_ids: sortedSet(affected.map(({ project_id }) => project_id)),
    owners: sortedSet([
      ...paths.flatMap(ownersOf(policy.code_owners)),
      ...lanes.flatMap(({ approvers }) => approvers),
    ]),
    escalated_paths: lanes.filter(({ lane }) => lane === "escalate").map(({ path }) => path),
    migrations,
    reversal: isListedWhole(facts.diff) ? reversalOf(migrations, facts.pull.rollback_plan) : null,
  };
}

function areasOf(files: readonly ChangedFile[]): Area[] {
  return [...groupBy(files, ({ path }) => path.slice(0, path.indexOf("/") + 1))]
    .sort(([a, inA], [b, inB]) => inB.length - inA.length || compareText(a, b))
    .map(([folder, inside]) => ({
      folder: folder || null,
      files: inside.length,
      additions: inside.reduce((sum, { additions }) => sum + additions, 0),
      deletions: inside.reduce((sum, { deletions }) => sum + deletions, 0),
    }));
}

function reversalOf(migrations: readonly string[], rollbackPlan: string | null): Reversal {
  if (rollbackPlan !== null && NO_WAY_BACK.test(rollbackPlan)) {
    return { kind: "non_revertable", why: "its rollback plan says so" };
  }
  if (rollbackPlan === null && migrations.some((path) => DESTRUCTIVE_NAME.test(path))) {
    const why = "a migration's name says that it drops data, and there is no rollback plan";
    return { kind: "non_revertable", why };
  }
  return migrations.length > 0
    ? { kind: "revert_with_migration", why: "reverting the commit does not undo a migration" }
    : { kind: "clean_revert", why: "it touches no migration" };
}
