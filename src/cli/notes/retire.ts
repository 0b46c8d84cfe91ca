import { noteSchema } from "../../model/notes/note.js";
import { UserError } from "../../model/user-error.js";
import { EXIT, print, printable, printJson } from "../output.js";
import { connectRemote } from "../remote.js";

export async function run([id = ""]: string[], options: Record<string, unknown>): Promise<number> {
  if (!/^[1-9]\d{0,8}$/.test(id)) {
    throw new UserError("Name the note by its number, which `proofgate notes search` shows.");
  }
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
