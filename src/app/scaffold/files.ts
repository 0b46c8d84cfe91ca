import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { issueForms } from "../../markdown/forms.js";
import { CONFIG_PATHS, WORKFLOW_PATH } from "../../model/config/paths.js";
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

/** The same, with the repository's own versions as they are on disk, committed or not. */
export async function wholeScaffolding(root: string): Promise<Record<string, string | Buffer>> {
  const own = [...CONFIG_PATHS, WORKFLOW_PATH].filter((path) => existsSync(join(root, path)));
  return {
    ...(await missingScaffolding(root)),
    ...Object.fromEntries(own.map((path) => [path, readFileSync(join(root, path))])),
  };
}

/** The Action's copy is Proofgate's own, so a newer one replaces it. Every other file is the user's. */
export async function outdatedActionFiles(root: string): Promise<Record<string, string | Buffer>> {
  const outdated = Object.entries(await workflowFiles()).filter(([path, content]) => {
    const file = join(root, path);
    return (
      path !== WORKFLOW_PATH && existsSync(file) && !readFileSync(file).equals(Buffer.from(content))
    );
  });
  return Object.fromEntries(outdated);
}
