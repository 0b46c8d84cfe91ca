import { ADDRESS, prerequisitePaths } from "../../rules/status/references.js";
import { findMatches } from "./find.js";

/** Addresses are taken on trust. `docs/ops.md#restart` names a section of a file. */
export function missingRunbooks(root: string, references: readonly string[]): string[] {
  return references.filter(
    (reference) => !ADDRESS.test(reference) && isMissing(root, reference.replace(/#.*/, "")),
  );
}

export function missingPrerequisites(root: string, prerequisites: readonly string[]): string[] {
  return prerequisitePaths(prerequisites).filter((path) => isMissing(root, path));
}

function isMissing(root: string, path: string): boolean {
  return findMatches(root, path).length === 0;
}
