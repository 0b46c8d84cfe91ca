import { revokeToken } from "../../app/tokens/manage.js";
import { EXIT, print, printJson } from "../output.js";
import { withStore } from "../store.js";

export async function run(
  [name = ""]: string[],
  options: Record<string, unknown>,
): Promise<number> {
  await withStore((db) => revokeToken(db, name));
  if (options.json) {
    printJson({ revoked: name });
  } else {
    print(`The token ${name} no longer works.`);
  }
  return EXIT.ok;
}
