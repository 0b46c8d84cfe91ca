import { namedTokens } from "../../app/tokens/manage.js";
import { EXIT, print, printJson } from "../output.js";
import { withStore } from "../store.js";
import { printTable } from "../table.js";

const HEADINGS = ["NAME", "ROLE", "CREATED", "LAST USED", "REPOSITORIES"];

export async function run(_args: string[], options: Record<string, unknown>): Promise<number> {
  const tokens = await withStore(namedTokens);
  if (options.json) {
    printJson({ tokens });
  } else if (tokens.length === 0) {
    print("There is no token. `proofgate token create NAME` makes one.");
  } else {
    printTable(
      HEADINGS,
      tokens.map(({ name, role, created_at, last_used_at, repositories }) => [
        name,
        role,
        created_at.slice(0, 10),
        last_used_at?.slice(0, 10) ?? "never",
        repositories?.join(", ") ?? "all",
      ]),
    );
  }
  return EXIT.ok;
}
