import { statSync } from "node:fs";
import type { ArtifactSpec } from "../../model/config/artifact.js";
import { findMatches } from "./find.js";

interface FileVersion {
  content: string;
  attributes: string;
  changed: bigint;
}

export type Snapshot = Map<string, FileVersion | null>;

/** What the patterns match before the check, to tell afterwards what the check wrote. */
export function takeSnapshot(root: string, specs: readonly ArtifactSpec[]): Snapshot {
  const paths = specs.flatMap(({ path }) => findMatches(root, path)).flatMap(({ files }) => files);
  return new Map(paths.map((path) => [path, versionOf(root, path)]));
}

/** A rewrite with the same bytes counts, even with its old date put back. A `chmod` does not. */
export function wasWritten(root: string, path: string, snapshot: Snapshot): boolean {
  const before = snapshot.get(path);
  if (!before) {
    return true;
  }
  const now = versionOf(root, path);
  if (before.content !== now?.content) {
    return true;
  }
  return before.changed !== now.changed && before.attributes === now.attributes;
}

/** Null for a file that has gone since its folder was listed. */
function versionOf(root: string, path: string): FileVersion | null {
  const stats = statSync(`${root}/${path}`, { bigint: true, throwIfNoEntry: false });
  if (stats === undefined) {
    return null;
  }
  return {
    content: `${stats.ino} ${stats.size} ${stats.mtimeNs}`,
    attributes: `${stats.mode} ${stats.nlink} ${stats.uid} ${stats.gid}`,
    changed: stats.ctimeNs,
  };
}
