import { activeEndpoints } from "../../model/config/lookup.js";
import type { Config } from "../../model/config/schema.js";
import { compileGlobs } from "../../model/glob.js";
import { runbookFiles } from "../../rules/attest/endpoint.js";
import type { SeenBranch } from "../../store/frontier/branch.js";
import type { Scope } from "../scope.js";

type Runbooks = SeenBranch["runbooks"];

interface Move {
  commit: string;
  before: Runbooks;
  /** The paths changed since `before`, or null when they are not known. */
  changed: readonly string[] | null;
}

/** Which runbooks the tip has. Its tree is read only when that may have changed. */
export async function runbooksOn(
  scope: Scope,
  config: Config,
  { commit, before, changed }: Move,
): Promise<Runbooks> {
  const paths = [
    ...new Set(activeEndpoints(config).flatMap(({ endpoint }) => runbookFiles(endpoint))),
  ];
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
