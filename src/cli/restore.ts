import { existsSync } from "node:fs";
import { UserError } from "../model/user-error.js";
import { restoreStore } from "../store/backup/restore.js";
import { linesOf, readBytes } from "./lines.js";
import { colour, EXIT, print, printable, printJson } from "./output.js";
import { withStore } from "./store.js";

export async function run(
  [file = ""]: string[],
  options: Record<string, unknown>,
): Promise<number> {
  if (file !== "-" && !existsSync(file)) {
    throw new UserError(`Can't read ${file}: there is no such file; check the path.`);
  }
  const restored = await withStore((db) => restoreStore(db, linesOf(readBytes(file))), {
    create: true,
  });
  if (options.json) {
    printJson(restored);
    return EXIT.ok;
  }
  const { rows, tables, taken_at, skipped_tables } = restored;
  print(
    `${colour.green("Restored")} ${rows} rows of ${tables} tables, as of ${printable(taken_at)}.`,
  );
  if (skipped_tables.length > 0) {
    print(printable(`Left out, as they are not Proofgate's: ${skipped_tables.join(", ")}.`));
  }
  return EXIT.ok;
}
