import { createWriteStream, statSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import type { BackupSummary } from "../model/backup.js";
import { UserError } from "../model/user-error.js";
import { dumpStore } from "../store/backup/dump.js";
import { readBackup } from "../store/backup/read.js";
import { linesOf, printAll, readBytes } from "./lines.js";
import { colour, EXIT, print, printable, printJson } from "./output.js";
import { connectRemote, hasRemote } from "./remote.js";
import { hasStore, withStore } from "./store.js";

type Pieces = AsyncIterable<string | Uint8Array>;

export async function run([given]: string[], options: Record<string, unknown>): Promise<number> {
  const now = new Date().toISOString();
  const isRemote = options.url !== undefined || (hasRemote(options) && !hasStore());
  function backUp<Result>(keep: (pieces: Pieces) => Promise<Result>): Promise<Result> {
    return isRemote
      ? keep(connectRemote(options).stream("/backup"))
      : withStore((db) => keep(dumpStore(db, now)));
  }

  if (given === "-" || (given === undefined && !process.stdout.isTTY && !options.json)) {
    await backUp(printAll);
    return EXIT.ok;
  }
  const file = given ?? `proofgate-backup-${now.replace(/[-:]|\.\d+/g, "")}.jsonl`;
  refuseToReplace(file, options.force === true);
  const summary = await backUp((pieces) => save(file, pieces));
  if (options.json) {
    printJson({ file, ...summary });
  } else {
    const { rows, tables } = summary;
    print(`${colour.green("Backed up")} ${rows} rows of ${tables} tables to ${printable(file)}.`);
  }
  return EXIT.ok;
}

function refuseToReplace(file: string, force: boolean): void {
  const present = statSync(file, { throwIfNoEntry: false });
  if (present && !present.isFile()) {
    throw new UserError(`${file} is not a plain file. Name one, or \`-\` for standard output.`);
  }
  if (present && present.size > 0 && !force) {
    throw new UserError(`${file} exists. Name another file, or add --force to replace it.`);
  }
}

/** The file appears only once it is on disk and has been read back whole. */
async function save(file: string, pieces: Pieces): Promise<BackupSummary> {
  const draft = `${file}.${process.pid}.part`;
  try {
    await pipeline(pieces, createWriteStream(draft, { mode: 0o600, flags: "wx", flush: true }));
    const summary = await readBackup(linesOf(readBytes(draft)));
    await rename(draft, file);
    return summary;
  } catch (error) {
    await rm(draft, { force: true });
    const isDiskFault = error instanceof Error && "syscall" in error;
    throw isDiskFault
      ? new UserError(`Can't write ${file}: ${error.message.split(",")[0]}.`)
      : error;
  }
}
