import { z } from "zod";
import { someOf } from "../../markdown/text.js";
import { NOTE_KINDS, type Note, noteListSchema, originOf } from "../../model/notes/note.js";
import { colour, EXIT, print, printable, printJson } from "../output.js";
import { connectRemote } from "../remote.js";

const PATHS_NAMED = 3;

const optionsSchema = z.object({
  path: z.string().optional(),
  state: z.string(),
  limit: z.string(),
});

export async function run(words: string[], options: Record<string, unknown>): Promise<number> {
  const remote = connectRemote(options);
  const query = { q: words.join(" "), ...optionsSchema.parse(options) };
  const { notes } = await remote.get(
    `${await remote.repositoryPath()}/notes`,
    noteListSchema,
    query,
  );
  if (options.json) {
    printJson({ notes });
  } else if (notes.length > 0) {
    print(notes.map(describe).join("\n\n"));
  } else if (query.q !== "" || query.path !== undefined) {
    print(`No ${query.state} note matches.`);
  } else {
    print(
      `There is no ${query.state} note. Notes come from agents' results and from debug packets, with an approved change.`,
    );
  }
  return EXIT.ok;
}

function describe(note: Note): string {
  const { id, kind, text, paths, missing_paths, paths_gone, approved_by, joined_to, reason } = note;
  const named = paths.map((path) => (missing_paths.includes(path) ? `${path} (gone)` : path));
  const details = [
    `from ${originOf(note)}${approved_by.length > 0 ? `, approved by ${approved_by.join(", ")}` : ""}`,
    named.length > 0 && `about ${someOf(named, PATHS_NAMED)}`,
    joined_to !== null && `joined to note ${joined_to}`,
    reason,
  ].flatMap((line) => (line ? [colour.dim(printable(line))] : []));
  const flag =
    paths_gone && note.state === "accepted"
      ? [colour.yellow(`Its paths are gone. If it no longer holds: proofgate notes retire ${id}`)]
      : [];
  const heading = `${colour.bold(`Note ${id}`)}  ${NOTE_KINDS[kind]}: ${printable(text)}`;
  return [heading, ...details, ...flag].join("\n  ");
}
