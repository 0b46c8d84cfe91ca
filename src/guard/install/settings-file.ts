import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
} from "node:fs";
import { dirname } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { decodeText } from "../../model/text.js";
import { messageOf, UserError } from "../../model/user-error.js";
import { isRecord } from "../../rules/guard/calls/call.js";
import { replaceFile } from "../state/files.js";
import type { Settings } from "./registration.js";

export interface Edit {
  changed: boolean;
  /** What the file holds afterwards. Null when nothing is left in it, and it goes. */
  text: string | null;
}

/** Changes a JSON file, and keeps its indentation, its line ends, its mode and any link to it. */
export function editSettings(
  path: string,
  change: (settings: Settings) => Settings,
  dryRun: boolean,
): Edit {
  try {
    const exists = existsSync(path);
    const before = exists ? decodeText(readFileSync(path)) : "";
    const settings: unknown = JSON.parse(before.trim() || "{}");
    if (!isRecord(settings)) {
      throw new UserError("it is not a JSON object");
    }
    const changed = change(settings);
    if (isDeepStrictEqual(changed, settings)) {
      return { changed: false, text: exists ? before : null };
    }
    const isEmpty = Object.keys(changed).every((key) => key === "version");
    const text = isEmpty && !lstatSync(path).isSymbolicLink() ? null : laidOutAs(before, changed);
    if (!dryRun) {
      save(path, text, exists);
    }
    return { changed: true, text };
  } catch (error) {
    throw new UserError(
      `${path} is left untouched: ${messageOf(error)}. It must be plain JSON, with no comments, that you may write. Mend it and try again.`,
    );
  }
}

function laidOutAs(before: string, settings: Settings): string {
  const indent = /^[ \t]+(?=")/m.exec(before)?.[0] ?? "  ";
  const end = before === "" || before.endsWith("\n") ? "\n" : "";
  const text = JSON.stringify(settings, null, indent) + end;
  return before.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text;
}

function save(path: string, text: string | null, exists: boolean): void {
  if (text === null) {
    rmSync(path);
  } else if (exists) {
    const { mode } = statSync(path);
    replaceFile(realpathSync(path), text, mode);
    // A new file loses what the umask forbids.
    chmodSync(path, mode);
  } else {
    mkdirSync(dirname(path), { recursive: true });
    replaceFile(path, text, 0o644);
  }
}
