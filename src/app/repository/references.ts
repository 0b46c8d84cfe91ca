import { activeEndpoints } from "../../model/config/lookup.js";
import type { Config } from "../../model/config/schema.js";
import { compileGlobs } from "../../model/glob.js";
import { runbookFiles } from "../../rules/attest/endpoint.js";
import { prerequisitesWithoutRun } from "../../rules/status/references.js";
import type { SeenBranch } from "../../store/frontier/branch.js";
import type { Scope } from "../scope.js";

type References = SeenBranch["runbooks"];

interface Move {
  commit: string;
  before: References;
  /** The paths changed since `before`, or null when they are not known. */
  changed: readonly string[] | null;
}

/** Which runbooks and prerequisites the tip has. Its tree is read only when that may have changed. */
export async function referencesOn(
  scope: Scope,
  config: Config,
  { commit, before, changed }: Move,
): Promise<References> {
  const named = activeEndpoints(config).flatMap((target) => [
    ...runbookFiles(target.endpoint),
    ...prerequisitesWithoutRun(target),
  ]);
  const paths = [...new Set(named)];
  if (paths.length === 0) {
    return [];
  }
  const isSameList = paths.join("\n") === before.map(({ path }) => path).join("\n");
  if (isSameList && changed !== null && !changed.some(compileGlobs(paths))) {
    return before;
  }
  const files = (await scope.tree(commit))?.map(({ path }) => path);
  return paths.map((path) => ({ path, present: files?.some(compileGlobs([path])) ?? null }));
}
