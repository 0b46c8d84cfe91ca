import { unitBriefSchema } from "../model/agent/brief.js";
import { serialNumber } from "./numbers.js";
import { EXIT, print, printable, printJson } from "./output.js";
import { connectRemote } from "./remote.js";

export async function run(
  [unit = ""]: string[],
  options: Record<string, unknown>,
): Promise<number> {
  const advice = "Name the unit by its issue's number, as in `proofgate brief 12`.";
  const number = serialNumber(unit, advice);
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
