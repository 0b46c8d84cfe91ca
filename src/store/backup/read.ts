import { createHash } from "node:crypto";
import {
  BACKUP_VERSION,
  type BackupContent,
  type BackupHeader,
  type BackupSummary,
  backupContentSchema,
  backupEndSchema,
  backupHeaderSchema,
} from "../../model/backup.js";
import { parseLine } from "../../model/json-lines.js";
import { UserError } from "../../model/user-error.js";

export interface BackupSink {
  begin?(header: BackupHeader): Promise<void>;
  take?(content: BackupContent): Promise<void>;
}

export function damaged(how: string): UserError {
  return new UserError(`The backup is damaged: ${how}. Use another copy of it.`);
}

export function tooNew(): UserError {
  return new UserError("A newer release of Proofgate wrote this backup. Upgrade to restore it.");
}

/** Passes a backup on as it comes. Only its last line tells that it was whole, or else this throws. */
export async function readBackup(
  lines: AsyncIterable<string> | Iterable<string>,
  sink: BackupSink = {},
): Promise<BackupSummary> {
  const hash = createHash("sha256");
  const counts = { tables: 0, rows: 0 };
  let header: BackupHeader | undefined;
  let stated: string | undefined;
  let number = 0;
  for await (const line of lines) {
    number += 1;
    if (line === "") {
      continue;
    }
    const value = parseLine(line);
    if (header === undefined) {
      header = headerOf(value);
      await sink.begin?.(header);
    } else if (stated !== undefined) {
      throw damaged(`line ${number} comes after its end`);
    } else {
      const content = backupContentSchema.safeParse(value).data;
      if (content === undefined) {
        stated = checksumOf(value, number);
        continue;
      }
      counts.rows += Array.isArray(content) ? 1 : 0;
      counts.tables += "table" in content ? 1 : 0;
      await sink.take?.(content);
    }
    hash.update(`${line}\n`);
  }

  const { migration, taken_at } = header ?? headerOf(undefined);
  if (stated === undefined) {
    throw damaged(`it is cut off after line ${number}`);
  }
  if (stated !== hash.digest("hex")) {
    throw damaged("it does not match its checksum, so it was edited");
  }
  return { migration, taken_at, ...counts };
}

function headerOf(value: unknown): BackupHeader {
  const header = backupHeaderSchema.safeParse(value).data;
  if (header === undefined) {
    throw new UserError("The file is not a backup. `proofgate backup FILE` makes one.");
  }
  if (header.version > BACKUP_VERSION) {
    throw tooNew();
  }
  return header;
}

function checksumOf(value: unknown, line: number): string {
  const end = backupEndSchema.safeParse(value).data;
  if (end === undefined) {
    throw damaged(`line ${line} is cut off or was edited`);
  }
  return end.sha256;
}
