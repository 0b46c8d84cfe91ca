import { type BigIntStats, lstatSync, readdirSync, realpathSync, statSync } from "node:fs";
import { posix, sep } from "node:path";
import { GLOBSTAR, Minimatch, type ParseReturnFiltered } from "minimatch";

export const STATE_FOLDER = ".proofgate";

const NEVER_EVIDENCE = new Set([".git", STATE_FOLDER]);

export interface FoundFile {
  /** From the root, with forward slashes. */
  path: string;
  version: FileVersion;
}

/** A file that a pattern names, or a folder with all the files under it. */
export interface Match {
  path: string;
  isFolder: boolean;
  files: FoundFile[];
}

interface FileVersion {
  content: string;
  attributes: string;
  changed: bigint;
}

/** What a path or shell glob matches, sorted. `root` must be a real path, with no link in it. */
export function findMatches(root: string, pattern: string): Match[] {
  const relative = posix.normalize(pattern).replace(/^\/+|\/+$/g, "") || ".";
  // Brackets are common in real names, such as pages/[id].html.
  const paths = statInside(root, relative) === null ? expand(root, relative) : [relative];
  const matches: Match[] = [];
  const folders = new Set<string>();
  for (const path of [...new Set(paths)].sort()) {
    const stats = isUnder(path, folders) ? null : statInside(root, path);
    if (stats?.isDirectory()) {
      folders.add(path);
      matches.push({ path, isFolder: true, files: [...filesUnder(root, path)] });
    } else if (stats?.isFile()) {
      matches.push({ path, isFolder: false, files: [{ path, version: versionOf(stats) }] });
    }
  }
  return matches;
}

/** A rewrite with the same bytes counts, even with its old date put back. A `chmod` does not. */
export function wasWritten(before: FoundFile | undefined, { version: now }: FoundFile): boolean {
  if (before === undefined || before.version.content !== now.content) {
    return true;
  }
  return before.version.changed !== now.changed && before.version.attributes === now.attributes;
}

function versionOf(stats: BigIntStats): FileVersion {
  return {
    content: `${stats.ino} ${stats.size} ${stats.mtimeNs}`,
    attributes: `${stats.mode} ${stats.nlink} ${stats.uid} ${stats.gid}`,
    changed: stats.ctimeNs,
  };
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
function* filesUnder(root: string, folder: string): Generator<FoundFile> {
  for (const name of readdirSync(`${root}/${folder}`).sort()) {
    const path = childOf(folder, name);
    const own = lstatSync(`${root}/${path}`, { bigint: true, throwIfNoEntry: false });
    const stats = own?.isSymbolicLink() ? statInside(root, path) : own;
    if (stats?.isFile()) {
      yield { path, version: versionOf(stats) };
    } else if (own?.isDirectory() && !NEVER_EVIDENCE.has(name)) {
      yield* filesUnder(root, path);
    }
  }
}

/** Null for what is not there, and for what a link places outside the tree. */
function statInside(root: string, path: string): BigIntStats | null {
  try {
    const real = realpathSync.native(`${root}/${path}`);
    return real === root || real.startsWith(root + sep) ? statSync(real, { bigint: true }) : null;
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
