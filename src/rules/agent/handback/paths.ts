import { AGENT_RESULT_PATH } from "../../../model/config/paths.js";
import { compileGlobs } from "../../../model/glob.js";
import { ALWAYS_PROTECTED } from "../../gate/lanes.js";
import { GUARD_SETTINGS } from "../../guard/paths/protected.js";

const PROTECTED = [...ALWAYS_PROTECTED, ...GUARD_SETTINGS, ".gitmodules", AGENT_RESULT_PATH];
const matchesProtected = compileGlobs(PROTECTED.map((glob) => glob.toLowerCase()));

/** A link by one of these names would stand in for a folder that holds protected files. */
const PROTECTED_FOLDERS = new Set(
  PROTECTED.flatMap((glob) => glob.split("/").slice(0, -1)).filter((name) => name.startsWith(".")),
);

/** Whether a path takes part in judging changes or in guarding agents. No scope opens these. */
export function isProtectedPath(path: string, isLink: boolean): boolean {
  const names = path.split("/").map(asOpened);
  return matchesProtected(names.join("/")) || (isLink && PROTECTED_FOLDERS.has(names.at(-1) ?? ""));
}

/** Whether git, or a checkout on some system, would take it for something other than a file of the tree. */
export function isUnsafePath(path: string): boolean {
  return (
    /[\\\p{Cc}\p{Cs}\ufffd]/u.test(path) ||
    path.split("/").some((name) => asOpened(name) === "" || isGitFolder(name))
  );
}

/** A `..` after a name is refused too: that name may be a link, and then nobody can say where it leads. */
export function leavesTree(path: string, target: string): boolean {
  if (target === "" || /^(?:\/|[a-z]:)|[\\\p{Cc}]/iu.test(target)) {
    return true;
  }
  const steps = target.split("/").filter((step) => step !== "" && step !== ".");
  const ups = steps.lastIndexOf("..") + 1;
  const depth = path.split("/").length - 1;
  return (
    ups > depth || steps.slice(0, ups).some((step) => step !== "..") || steps.some(isGitFolder)
  );
}

function isGitFolder(name: string): boolean {
  return [".git", "git~1"].includes(asOpened(name));
}

/** Windows and macOS open one file by many spellings. */
function asOpened(name: string): string {
  const [stem = ""] = name.replace(/\p{Cf}/gu, "").split("::");
  let end = stem.length;
  while (end > 0 && ". ".includes(stem.charAt(end - 1))) {
    end -= 1;
  }
  return stem.slice(0, end).toLowerCase();
}
