import type { TreeEntry } from "../../model/gate/change.js";
import { compileGlobs } from "../../model/glob.js";
import type { Unit } from "../../model/unit.js";

const MOST_FILES = 8;
const AT_ROOT = [".github/copilot-instructions.md", ".cursorrules"];
/** Each of these speaks for its folder and all below it. */
const IN_ANY_FOLDER = /(?:^|\/)(?:agents|claude|gemini)\.md$/i;

/** The files that tell agents how to work where a unit's scope lies: the root's first, each text once. */
export function guidelineFiles(
  tree: readonly TreeEntry[],
  { must, may }: Unit["scope"],
): TreeEntry[] {
  const inScope = tree.map(({ path }) => path).filter(compileGlobs([...must, ...may]));
  const applies = ({ path }: TreeEntry): boolean => {
    const folder = path.slice(0, path.lastIndexOf("/") + 1);
    return folder === "" || inScope.some((each) => each.startsWith(folder));
  };
  const depth = ({ path }: TreeEntry): number =>
    AT_ROOT.includes(path) ? 1.5 : path.split("/").length;
  return tree
    .filter(({ mode }) => mode === "100644" || mode === "100755")
    .filter(
      (file) => AT_ROOT.includes(file.path) || (IN_ANY_FOLDER.test(file.path) && applies(file)),
    )
    .sort((a, b) => depth(a) - depth(b))
    .filter((file, index, all) => all.findIndex(({ sha }) => sha === file.sha) === index)
    .slice(0, MOST_FILES);
}
