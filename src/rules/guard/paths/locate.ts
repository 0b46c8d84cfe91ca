import type { Surroundings } from "../effects.js";
import { isKnown } from "../marks.js";
import { baseName, below, folderOf } from "./spelling.js";

export interface Place {
  zone: "tree" | "temp" | "outside" | "unknown";
  /** Resolved. */
  path: string;
  /** From the root of the work tree, when it is in it. */
  inTree: string | null;
  /** From the home folder, when it is in it. */
  inHome: string | null;
}

/** `follow` is false for what acts on a link itself, as `rm` does. */
export function locate(typed: string, surroundings: Surroundings, follow: boolean): Place {
  if (!isKnown(typed.slice(0, 1))) {
    return { zone: "unknown", path: typed, inTree: null, inHome: null };
  }
  const path = resolve(typed, surroundings, follow);
  const inTree = below(surroundings.root, path);
  const inHome = below(surroundings.home, path);
  if (inTree !== null && !isOnlyNominallyInTree(surroundings)) {
    return { zone: "tree", path, inTree, inHome };
  }
  const zone = isScratch(typed, path, surroundings) ? "temp" : "outside";
  return { zone, path, inTree, inHome };
}

function resolve(typed: string, { realPath }: Surroundings, follow: boolean): string {
  const name = baseName(typed);
  if (follow || typed.endsWith("/") || name === "." || name === "..") {
    return realPath(typed);
  }
  return `${realPath(folderOf(typed)).replace(/\/$/, "")}/${name}`;
}

/** An agent started in the home folder, or above it, has no work tree to be free in. */
function isOnlyNominallyInTree({ root, home }: Surroundings): boolean {
  return below(root, home) !== null;
}

/** The work tree and the home folder may themselves lie in a temporary folder, as they do in CI. */
function isScratch(typed: string, path: string, surroundings: Surroundings): boolean {
  const { root, home, tempFolders } = surroundings;
  const temp = tempFolders.find((folder) => Boolean(below(folder, path)));
  if (temp === undefined) {
    return false;
  }
  const isTempOwn = below(home, temp) !== null;
  const touchesOwn = [root, home].some((own) => below(path, own) !== null);
  const leftOwn = [root, home].some((own) => own !== "/" && below(own, typed) !== null);
  return !touchesOwn && (isTempOwn || (!leftOwn && below(home, path) === null));
}
