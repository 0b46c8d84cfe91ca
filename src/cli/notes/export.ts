import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { codebaseNotes, holdsNotes, withNotes } from "../../markdown/notes/codebase.js";
import { noteListSchema } from "../../model/notes/note.js";
import { messageOf, UserError } from "../../model/user-error.js";
import { counted } from "../../rules/status/wording.js";
import { git } from "../../runner/git.js";
import { EXIT, print, printJson } from "../output.js";
import { connectRemote } from "../remote.js";

export async function run([given]: string[], options: Record<string, unknown>): Promise<number> {
  const remote = connectRemote(options);
  const { notes } = await remote.get(`${await remote.repositoryPath()}/notes`, noteListSchema);
  const markdown = codebaseNotes(notes);
  const file = given === "-" ? null : relative(".", resolve(given ?? (await usualFile())));
  const changed = file !== null && exportInto(file, markdown, notes.length);
  const flagged = notes.filter(({ paths_gone }) => paths_gone).map(({ id }) => id);
  if (options.json) {
    printJson({ file, changed, notes });
  } else if (file === null) {
    print(markdown);
  } else if (changed) {
    print(`Wrote ${counted(notes.length, "note")} to ${file}.`);
  } else {
    print(
      notes.length > 0
        ? `${file} is up to date.`
        : "There is no accepted note, so nothing was written.",
    );
  }
  if (!options.json && file !== null && flagged.length > 0) {
    print(
      `Flagged, because their paths are gone: ${flagged.map((id) => `note ${id}`).join(", ")}.`,
    );
  }
  return EXIT.ok;
}

/** At the root of the checkout, or in this folder where there is none. */
async function usualFile(): Promise<string> {
  const root = await git(".", ["rev-parse", "--show-cdup"]).catch(() => "");
  return join(root.trim(), "CODEBASE.md");
}

/** Gives whether the file changed. With no notes, one that never had any is left alone. */
function exportInto(file: string, markdown: string, count: number): boolean {
  const existing = readExisting(file);
  const updated = withNotes(existing, markdown, file);
  if (updated === existing || (count === 0 && !holdsNotes(existing))) {
    return false;
  }
  try {
    writeFileSync(file, updated);
  } catch (error) {
    throw new UserError(`Can't write ${file}: ${messageOf(error)}.`);
  }
  return true;
}

/** With its byte order mark, so that what a person saved is written back byte for byte. */
function readExisting(file: string): string {
  let bytes: Buffer;
  try {
    bytes = existsSync(file) ? readFileSync(file) : Buffer.alloc(0);
  } catch (error) {
    throw new UserError(`Can't read ${file}: ${messageOf(error)}.`);
  }
  if (!isUtf8(bytes) || bytes.includes(0)) {
    throw new UserError(
      `${file} is not UTF-8 text, so it is left as it is. Save it as UTF-8, or name another file.`,
    );
  }
  return bytes.toString("utf8");
}
