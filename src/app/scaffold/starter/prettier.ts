import { STATE_FOLDER } from "../../../runner/artifacts/find.js";
import type { Checkout } from "./toolchain.js";

export const PRETTIER_IGNORE = ".prettierignore";

/**
 * The project's ignore file with Proofgate's paths added, or null if it has no use for one. A test
 * script that runs `prettier --check .` would otherwise fail on files that are not in its style.
 */
export function prettierIgnoring({ names, read }: Checkout, paths: string[]): string | null {
  if (!names.includes(PRETTIER_IGNORE) && !read("package.json").includes('"prettier"')) {
    return null;
  }
  const present = read(PRETTIER_IGNORE);
  const listed = present.split(/\r?\n/);
  const missing = [`${STATE_FOLDER}/`, ...paths].filter((path) => !listed.includes(path));
  if (missing.length === 0) {
    return null;
  }
  const ending = present.includes("\r\n") ? "\r\n" : "\n";
  const before = present.trim() === "" ? [] : [present.replace(/\r?\n$/, ""), ""];
  return [...before, "# Written by Proofgate", ...missing, ""].join(ending);
}
