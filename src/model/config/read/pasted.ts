import { withPlainSpaces } from "../../typography.js";
import { type Path, type Problem, quote, type Tree } from "./tree.js";

/** Keys whose values a machine matches or runs, character by character. */
const EXACT_KEYS = new Set([
  "check_method",
  "setup",
  "paths",
  "repo_paths",
  "pin",
  "inputs",
  "forbidden",
  "artifacts_expected",
  "path",
]);

/** Commands and globs that look right, and hold what a word processor made of them. */
export function pastedAdvice(tree: Tree, path: Path = []): Problem[] {
  if (tree.kind === "list") {
    return tree.items.flatMap((item, index) => pastedAdvice(item, [...path, index]));
  }
  if (tree.kind === "mapping") {
    return [...tree.entries].flatMap(([key, value]) => pastedAdvice(value, [...path, key]));
  }
  const key = path.findLast((part) => typeof part === "string") ?? "";
  const fault = EXACT_KEYS.has(key) && typeof tree.value === "string" ? faultIn(tree.value) : null;
  return fault === null ? [] : [{ path, message: `${quote(tree.value)} ${fault}` }];
}

function faultIn(value: string): string | null {
  if (/^[“‘„].*[”’“]$/s.test(value)) {
    return "is in curly quotes, which count as part of it. Type straight ones.";
  }
  return withPlainSpaces(value) === value
    ? null
    : "holds a no-break or zero-width space, which counts as part of it. Type it again.";
}
