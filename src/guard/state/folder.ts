import { existsSync, mkdirSync, readFileSync, realpathSync } from "node:fs";
import { dirname } from "node:path";
import { UserError } from "../../model/user-error.js";
import { GUARD_FOLDER } from "../../rules/guard/paths/protected.js";
import { replaceFile } from "./files.js";

export function statePath(root: string, name: string): string {
  return `${root}/${GUARD_FOLDER}/${name}`;
}

/** Null when there is no such file. */
export function readState(root: string, name: string): string | null {
  const path = statePath(root, name);
  return existsSync(path) ? readFileSync(path, "utf8") : null;
}

/** Makes the folder, hidden from git, and gives the path of a file in it. */
export function writablePath(root: string, name: string): string {
  const ignore = statePath(root, ".gitignore");
  const folder = dirname(ignore);
  const isNew = !existsSync(ignore);
  if (isNew) {
    // The root is never made: a host may name a folder that is not there.
    realpathSync.native(root);
    mkdirSync(folder, { recursive: true });
  }
  // A checkout could hold a link here, to have the guard write somewhere else.
  if (realpathSync.native(folder) !== folder) {
    throw new UserError(`${GUARD_FOLDER} leads through a link. Make it an ordinary folder.`);
  }
  if (isNew) {
    replaceFile(ignore, "*\n");
  }
  return statePath(root, name);
}

export function writeState(root: string, name: string, value: unknown): void {
  replaceFile(writablePath(root, name), `${JSON.stringify(value)}\n`);
}
