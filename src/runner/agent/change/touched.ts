import { lstatSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { AGENT_RESULT_PATH } from "../../../model/config/paths.js";
import { GUARD_FOLDER } from "../../../rules/guard/paths/protected.js";
import type { PrivateRepository } from "./repository.js";

interface FileState {
  bytes: number;
  /** Differs after any write, since no program can choose a change time. */
  stamp: string;
}

/** The paths that git tracks or would add. Null is for one that is no file or link. */
export type TreeState = Map<string, FileState | null>;

export interface TouchedFile {
  path: string;
  before: FileState | null;
  after: FileState | null;
}

export async function readTreeState(repository: PrivateRepository): Promise<TreeState> {
  const paths = (await repository.listFiles()).filter(
    (path) => path !== AGENT_RESULT_PATH && !path.startsWith(`${GUARD_FOLDER}/`),
  );
  return new Map(paths.map((path) => [path, stateOf(join(repository.root, path))]));
}

/** What `setup` or an earlier step left behind is in both states, and so no part of the change. */
export function touchedFiles(earlier: TreeState, later: TreeState): TouchedFile[] {
  return [...later]
    .map(([path, after]) => ({ path, before: earlier.get(path) ?? null, after }))
    .filter(({ path, before, after }) => !earlier.has(path) || before?.stamp !== after?.stamp);
}

function stateOf(file: string): FileState | null {
  try {
    const stats = lstatSync(file, { bigint: true });
    const isBehindLink = realpathSync.native(dirname(file)) !== dirname(file);
    return (stats.isFile() || stats.isSymbolicLink()) && !isBehindLink
      ? { bytes: Number(stats.size), stamp: `${stats.ino} ${stats.ctimeNs} ${stats.size}` }
      : null;
  } catch {
    return null;
  }
}
