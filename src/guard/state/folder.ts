import { existsSync, lstatSync, mkdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { parseLine } from "../../model/json-lines.js";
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

/** One that is damaged holds nothing, and so does another user's, as a call under `sudo` leaves it. */
export function readCache(root: string, name: string): unknown {
  try {
    return parseLine(readState(root, name) ?? "null");
  } catch {
    return null;
  }
}

/** Makes the folder, hidden from git, and gives the path of a file in it. */
export function writablePath(root: string, name: string): string {
  const ignore = statePath(root, ".gitignore");
  const folder = dirname(ignore);
  // A checkout could hold a link here, to have the guard write somewhere else.
  if ([dirname(folder), folder].some(isLink)) {
    throw new UserError(`${GUARD_FOLDER} leads through a link. Make it an ordinary folder.`);
  }
  if (!existsSync(ignore)) {
    // The root is never made: a host may name a folder that is not there.
    lstatSync(root);
    mkdirSync(folder, { recursive: true });
    replaceFile(ignore, "*\n");
  }
  return statePath(root, name);
}

function isLink(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() === true;
}

export function writeState(root: string, name: string, value: unknown): void {
  replaceFile(writablePath(root, name), `${JSON.stringify(value)}\n`);
}
