import type { ProjectEndpoint } from "../../model/config/lookup.js";
import { globProblem } from "../../model/glob.js";
import { isRunnable } from "../runs/operators.js";

export const ADDRESS = /^[a-z][a-z0-9+.-]*:\/\//i;

/** A prerequisite is a path or a condition in words, which no machine can test. */
export function prerequisitePaths(prerequisites: readonly string[]): string[] {
  return prerequisites.filter(
    (text) =>
      !ADDRESS.test(text) && !/\s|^[~/$]/.test(text) && /\/|\.[A-Za-z]|^[A-Z]\w+file$/.test(text),
  );
}

/** The prerequisites that only the branch's tree can tell of, since no run ever looks for them. */
export function prerequisitesWithoutRun({ endpoint, prerequisites }: ProjectEndpoint): string[] {
  const paths = isRunnable(endpoint) ? [] : prerequisitePaths(prerequisites);
  return paths.filter((path) => globProblem(path) === null);
}
