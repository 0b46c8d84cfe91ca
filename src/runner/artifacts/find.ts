import { existsSync, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { posix, sep } from "node:path";
import { GLOBSTAR, Minimatch, type ParseReturnFiltered } from "minimatch";

export const STATE_FOLDER = ".proofgate";

const NEVER_EVIDENCE = new Set([".git", STATE_FOLDER]);

/** A file that a pattern names, or a folder with all the files under it. */
export interface Match {
  path: string;
  isFolder: boolean;
  /** From the root, with forward slashes. */
  files: string[];
}

/** What a path or shell glob matches, sorted. `root` must be a real path, with no link in it. */
export function findMatches(root: string, pattern: string): Match[] {
  const relative = fromRoot(pattern);
  // Brackets are common in real names, such as pages/[id].html.
  const paths = statInside(root, relative) === null ? expand(root, relative) : [relative];
  const matches: Match[] = [];
  const folders = new Set<string>();
  for (const path of [...new Set(paths)].sort()) {
    const stats = isUnder(path, folders) ? null : statInside(root, path);
    if (stats?.isDirectory()) {
      folders.add(path);
      matches.push({ path, isFolder: true, files: filesUnder(root, path) });
    } else if (stats?.isFile()) {
      matches.push({ path, isFolder: false, files: [path] });
    }
  }
  return matches;
}

/** A link that leaves the tree: on the way to what the pattern names, or straight inside that. */
export function findOutsideLink(root: string, pattern: string): string | undefined {
  const names = [...fromRoot(pattern).split("/"), "*"];
  return names
    .map((_, depth) => names.slice(0, depth + 1).join("/"))
    .flatMap((start) => [start, ...expand(root, start)])
    .find((path) => existsSync(`${root}/${path}`) && statInside(root, path) === null);
}

function fromRoot(pattern: string): string {
  return posix.normalize(pattern).replace(/^\/+|\/+$/g, "") || ".";
}

function expand(root: string, pattern: string): string[] {
  const { set } = new Minimatch(pattern, { nonegate: true, nocomment: true });
  return set.flatMap((segments) => [...expandFrom(root, ".", segments)]);
}

function* expandFrom(
  root: string,
  path: string,
  segments: ParseReturnFiltered[],
): Generator<string> {
  const [segment, ...rest] = segments;
  if (segment === undefined) {
    yield path;
  } else if (typeof segment === "string") {
    yield* expandFrom(root, posix.join(path, segment), rest);
  } else if (statInside(root, path)?.isDirectory()) {
    const entries = readdirSync(`${root}/${path}`, { withFileTypes: true });
    if (segment === GLOBSTAR) {
      yield* expandFrom(root, path, rest);
    }
    for (const entry of entries.filter(({ name }) => !NEVER_EVIDENCE.has(name))) {
      if (segment !== GLOBSTAR && segment.test(entry.name)) {
        yield* expandFrom(root, childOf(path, entry.name), rest);
      } else if (segment === GLOBSTAR && entry.isDirectory() && !entry.name.startsWith(".")) {
        yield* expandFrom(root, childOf(path, entry.name), segments);
      }
    }
  }
}

/** Links to folders are not entered here: they could form a loop. */
function filesUnder(root: string, folder: string, files: string[] = []): string[] {
  const entries = readdirSync(`${root}/${folder}`, { withFileTypes: true });
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const path = childOf(folder, entry.name);
    // A name that is not UTF-8 is listed with U+FFFD in it, and can't be opened by that name.
    const isAsListed = !entry.name.includes("\ufffd") || statInside(root, path) !== null;
    if (entry.isSymbolicLink() ? statInside(root, path)?.isFile() : entry.isFile() && isAsListed) {
      files.push(path);
    } else if (entry.isDirectory() && isAsListed && !NEVER_EVIDENCE.has(entry.name)) {
      filesUnder(root, path, files);
    }
  }
  return files;
}

/** Null for what is not there, and for what a link places outside the tree. */
function statInside(root: string, path: string): Stats | null {
  try {
    const real = realpathSync.native(`${root}/${path}`);
    return real === root || real.startsWith(root + sep) ? statSync(real) : null;
  } catch {
    return null;
  }
}

function isUnder(path: string, folders: Set<string>): boolean {
  const parent = posix.dirname(path);
  return parent !== path && (folders.has(parent) || isUnder(parent, folders));
}

function childOf(folder: string, name: string): string {
  return folder === "." ? name : `${folder}/${name}`;
}
