import {
  cpSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readlinkSync,
  rmSync,
  type Stats,
} from "node:fs";
import { dirname, join } from "node:path";
import { compileGlobs } from "../model/glob.js";
import { git, gitRecords, listFiles } from "./git.js";

export interface PinSource {
  /** A git checkout that holds `commit`. */
  trusted: string;
  commit: string;
}

/** The base's version of every pinned file, ready to be laid over the work folder. */
export interface Pins {
  work: string;
  scratch: string;
  exported: string;
  basePaths: string[];
  /** Listed before anything ran, so that what `setup` installs is never taken for an addition. */
  addedPaths: string[];
}

/** A path that was changed, and where its former content waits. */
interface Displaced {
  path: string;
  backup: string | null;
}

export async function exportPins(
  source: PinSource,
  globs: string[][],
  folders: { work: string; scratch: string },
): Promise<Pins> {
  const isPinned = matcherOf(globs);
  const listing = await gitRecords(source.trusted, ["ls-tree", "-rz", source.commit]);
  const inBase = listing.map((record) => ({
    path: record.slice(record.indexOf("\t") + 1),
    isSubmodule: record.startsWith("160000"),
  }));
  const basePaths = inBase
    .filter(({ path, isSubmodule }) => !isSubmodule && isPinned(path))
    .map(({ path }) => path);

  const exported = mkdtempSync(join(folders.scratch, "pins-"));
  const env = { GIT_INDEX_FILE: `${exported}.index` };
  await git(source.trusted, ["read-tree", source.commit], { env });
  await git(source.trusted, ["checkout-index", `--prefix=${exported}/`, "-z", "--stdin"], {
    env,
    input: basePaths.join("\0"),
  });

  const known = new Set(inBase.map(({ path }) => path));
  const inWork = await listFiles(folders.work);
  const addedPaths = inWork.filter((path) => !known.has(path) && isPinned(path));
  return { ...folders, exported, basePaths, addedPaths };
}

/** Makes the files under `globs` the base's. The function it returns puts the change's back. */
export function applyPins(pins: Pins, globs: string[][]): () => void {
  const isPinned = matcherOf(globs);
  const backups = mkdtempSync(join(pins.scratch, "displaced-"));
  const displaced: Displaced[] = [];

  function displace(path: string): void {
    const target = join(pins.work, path);
    const backup = statOf(target) === null ? null : join(backups, String(displaced.length));
    if (backup !== null) {
      copy(target, backup);
      remove(target);
    }
    displaced.push({ path, backup });
  }

  for (const path of pins.addedPaths.filter(isPinned)) {
    if (firstNonFolder(pins.work, path) === null) {
      displace(path);
    }
  }
  for (const path of pins.basePaths.filter(isPinned)) {
    const [original, target] = [join(pins.exported, path), join(pins.work, path)];
    const obstacle = firstNonFolder(pins.work, path);
    if (obstacle !== null || !isSame(original, target)) {
      displace(obstacle ?? path);
      copy(original, target);
    }
  }
  return (): void => putBack(pins.work, displaced);
}

/** A list for each endpoint, so that one's `!` exclusion takes nothing from another. */
function matcherOf(globs: string[][]): (path: string) => boolean {
  const matchers = globs.map(compileGlobs);
  return (path): boolean => matchers.some((matches) => matches(path));
}

function putBack(work: string, displaced: Displaced[]): void {
  for (const { path, backup } of displaced.toReversed()) {
    remove(join(work, firstNonFolder(work, path) ?? path));
    if (backup !== null) {
      copy(backup, join(work, path));
    }
  }
}

/** The first of a path's parents that is missing, a file or a link: nothing is written through it. */
function firstNonFolder(root: string, path: string): string | null {
  const names = path.split("/");
  for (let depth = 1; depth < names.length; depth++) {
    const parent = names.slice(0, depth).join("/");
    if (!statOf(join(root, parent))?.isDirectory()) {
      return parent;
    }
  }
  return null;
}

function isSame(original: string, target: string): boolean {
  const [wanted, found] = [statOf(original), statOf(target)];
  if (wanted === null || found === null) {
    return false;
  }
  if (wanted.isSymbolicLink()) {
    return found.isSymbolicLink() && readlinkSync(original) === readlinkSync(target);
  }
  const executable = 0o100;
  return (
    found.isFile() &&
    found.size === wanted.size &&
    (found.mode & executable) === (wanted.mode & executable) &&
    readFileSync(original).equals(readFileSync(target))
  );
}

function statOf(path: string): Stats | null {
  return lstatSync(path, { throwIfNoEntry: false }) ?? null;
}

function copy(from: string, to: string): void {
  mkdirSync(dirname(to), { recursive: true });
  cpSync(from, to, { recursive: true, verbatimSymlinks: true });
}

function remove(path: string): void {
  rmSync(path, { recursive: true, force: true });
}
