import { z } from "zod";
import { createToken } from "../../app/tokens/manage.js";
import { ROLES } from "../../model/token.js";
import { EXIT, print, printError, printJson } from "../output.js";
import { withStore } from "../store.js";

const optionsSchema = z.object({ role: z.enum(ROLES), repo: z.array(z.string()).optional() });

export async function run(
  [name = ""]: string[],
  options: Record<string, unknown>,
): Promise<number> {
  const { role, repo: repositories = null } = optionsSchema.parse(options);
  const now = new Date().toISOString();
  const created = await withStore((db) => createToken(db, { name, role, repositories }, now));
  if (options.json) {
    printJson(created);
  } else {
    // The secret alone is on standard output, for `$(…)`.
    const reach = repositories?.join(", ") ?? "every repository";
    printError(`The token ${name} may ${role} ${reach}. Copy it now: it is not shown again.`);
    print(created.token);
  }
  return EXIT.ok;
}
