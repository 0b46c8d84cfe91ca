import { noteSchema } from "../../model/notes/note.js";
import { serialNumber } from "../numbers.js";
import { EXIT, print, printable, printJson } from "../output.js";
import { connectRemote } from "../remote.js";

export async function run([typed]: string[], options: Record<string, unknown>): Promise<number> {
  const advice = "Name the note by its number, which `proofgate notes search` shows.";
  const id = serialNumber(typed, advice);
  const remote = connectRemote(options);
  const path = `${await remote.repositoryPath()}/notes/${id}/retire`;
  const note = await remote.post(path, noteSchema, { reason: options.reason });
  if (options.json) {
    printJson({ note });
  } else {
    print(
      printable(
        `Note ${note.id} is ${note.state}, and reaches no brief: ${note.text}\n  ${note.reason}`,
      ),
    );
  }
  return EXIT.ok;
}
