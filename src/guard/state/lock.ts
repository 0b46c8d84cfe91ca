import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { RUNS_FOLDER } from "../../model/config/paths.js";
import { globProblem } from "../../model/glob.js";
import { parseLine } from "../../model/json-lines.js";
import { UserError } from "../../model/user-error.js";
import { isRecord } from "../../rules/guard/calls/call.js";
import { GUARD_FOLDER } from "../../rules/guard/paths/protected.js";
import type { Lock } from "../../rules/guard/policy/lock.js";
import { ifWritable } from "./files.js";
import { readCache, readState, statePath, writeState } from "./folder.js";

const LOCK = "lock.json";
const REMINDED = "reminded.json";
const SESSIONS_KEPT = 100;

/** Throws a UserError for a lock that is damaged. */
export function readLock(root: string): Lock | null {
  const text = readState(root, LOCK);
  if (text === null) {
    return null;
  }
  const lock = parseLine(text);
  if (!isLock(lock)) {
    throw new UserError(
      `${GUARD_FOLDER}/${LOCK} is damaged. Run \`proofgate guard lock\` or \`proofgate guard unlock\`.`,
    );
  }
  return lock;
}

function isLock(value: unknown): value is Lock {
  if (!isRecord(value) || !isRecord(value.scope)) {
    return false;
  }
  const { must, may, forbidden } = value.scope;
  const isGlob = (glob: unknown): boolean => typeof glob === "string" && globProblem(glob) === null;
  return (
    [must, may, forbidden].every((globs) => Array.isArray(globs) && globs.every(isGlob)) &&
    (value.unit === null || (isRecord(value.unit) && Array.isArray(value.unit.acceptance)))
  );
}

export function writeLock(root: string, lock: Lock): void {
  writeState(root, LOCK, lock);
  rmSync(statePath(root, REMINDED), { force: true });
}

/** Whether there was one. */
export function removeLock(root: string): boolean {
  const path = statePath(root, LOCK);
  const existed = existsSync(path);
  rmSync(path, { force: true });
  return existed;
}

/** True the first time for each session, under one lock. */
export function takeReminder(root: string, session: string | null): boolean {
  const kept = readCache(root, REMINDED);
  const sessions: unknown[] = Array.isArray(kept) ? kept : [];
  if (sessions.includes(session)) {
    return false;
  }
  // A reminder that can't be noted would be given for ever.
  return ifWritable(() => writeState(root, REMINDED, [...sessions, session].slice(-SESSIONS_KEPT)));
}

/** Whether `proofgate run` has left evidence since the lock was set. */
export function hasRunSince(root: string, { locked_at }: Lock): boolean {
  const runs = `${root}/${RUNS_FOLDER}`;
  return (existsSync(runs) ? readdirSync(runs, { withFileTypes: true }) : []).some(
    (entry) =>
      entry.isDirectory() && statSync(`${runs}/${entry.name}`).mtimeMs >= Date.parse(locked_at),
  );
}
