import { closeSync, constants, fstatSync, openSync, renameSync, rmSync, writeSync } from "node:fs";
import type { GuardSection } from "../../model/config/guard.js";
import { parseLine } from "../../model/json-lines.js";
import { LIMITS } from "../../model/limits.js";
import { isRecord } from "../../rules/guard/calls/call.js";
import type { Ruling } from "../../rules/guard/policy/decide.js";
import type { HostName, Moment } from "../hosts/host.js";
import { ifWritable } from "./files.js";
import { readState, statePath, writablePath } from "./folder.js";

export const LOG = "log.jsonl";
const OLDER_LOG = "log.1.jsonl";

/** All its text is redacted. Under `shadow`, the verdict is the one that would have been given. */
export interface LogEntry extends Ruling {
  time: string;
  host: HostName;
  session_id: string | null;
  event: Moment;
  mode: GuardSection["mode"];
  tool: string | null;
  /** The command, or the paths that the tool names. Never a file's content or a prompt. */
  call: string | null;
  /** The commands in it that no rule matched. */
  unmatched: string[];
}

export function appendLog(root: string, entry: LogEntry): void {
  ifWritable(() => {
    const path = writablePath(root, LOG);
    const { O_APPEND, O_CREAT, O_NOFOLLOW, O_WRONLY } = constants;
    const file = openSync(path, O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW, 0o600);
    writeSync(file, `${JSON.stringify(entry)}\n`);
    const { size } = fstatSync(file);
    closeSync(file);
    if (size > LIMITS.logBytes) {
      renameSync(path, statePath(root, OLDER_LOG));
    }
  });
}

export function clearLog(root: string): void {
  for (const name of [LOG, OLDER_LOG]) {
    rmSync(writablePath(root, name), { force: true });
  }
}

/** Oldest first. */
export function readLog(root: string): LogEntry[] {
  return [...readOlderLog(root), ...entriesIn(readState(root, LOG) ?? "")];
}

export function readOlderLog(root: string): LogEntry[] {
  return entriesIn(readState(root, OLDER_LOG) ?? "");
}

/** A line that was cut short is passed over. */
export function entriesIn(lines: string): LogEntry[] {
  return lines.split("\n").map(parseLine).filter(isEntry);
}

function isEntry(value: unknown): value is LogEntry {
  return isRecord(value) && typeof value.verdict === "string" && Array.isArray(value.unmatched);
}
