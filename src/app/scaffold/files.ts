import { existsSync } from "node:fs";
import { join } from "node:path";
import { issueForms } from "../../markdown/forms.js";
import { CONFIG_PATHS } from "../../model/config/paths.js";
import { configPathIn } from "../../runner/local-config.js";
import { starterConfig } from "./starter/config.js";
import { workflowFiles } from "./workflow.js";

/** The files that a repository needs and lacks, by their paths from its root. It writes nothing. */
export async function missingScaffolding(root: string): Promise<Record<string, string | Buffer>> {
  const files = { ...(await workflowFiles()), ...issueForms() };
  if (configPathIn(root) === null) {
    files[CONFIG_PATHS[0]] = starterConfig(root);
  }
  return Object.fromEntries(
    Object.entries(files).filter(([path]) => !existsSync(join(root, path))),
  );
}
