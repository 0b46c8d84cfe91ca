import { unitBriefSchema } from "../model/agent/brief.js";
import { UserError } from "../model/user-error.js";
import { EXIT, print, printable, printJson } from "./output.js";
import { connectRemote } from "./remote.js";

export async function run(
  [unit = ""]: string[],
  options: Record<string, unknown>,
): Promise<number> {
  const number = /^#?(?<number>[1-9]\d{0,8})$/.exec(unit.trim())?.groups?.number;
  if (number === undefined) {
    throw new UserError("Name the unit by its issue's number, as in `proofgate brief 12`.");
  }
  const remote = connectRemote(options);
  const reply = await remote.get(
    `${await remote.repositoryPath()}/units/${number}/brief`,
    unitBriefSchema,
  );
  if (options.json) {
    printJson(reply);
  } else {
    print(printable(reply.brief));
  }
  return EXIT.ok;
}
