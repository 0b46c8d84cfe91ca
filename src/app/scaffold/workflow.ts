import { readdir, readFile } from "node:fs/promises";
import { WORKFLOW_PATH } from "../../model/config/paths.js";
import { UserError } from "../../model/user-error.js";

const PACKAGE_ROOT = new URL("../../../", import.meta.url);
const ACTION_FOLDER = ".github/actions/proofgate";

/** The workflow, and the copy of the Action that it calls, by their paths in a repository. */
export async function workflowFiles(): Promise<Record<string, string | Buffer>> {
  const bundle = await readdir(new URL("action/dist/", PACKAGE_ROOT)).catch(() => {
    throw new UserError(
      "The Action has not been bundled. Run `npm run bundle` in Proofgate's folder.",
    );
  });
  const files: Record<string, string | Buffer> = {
    [WORKFLOW_PATH]: await readFile(new URL("templates/workflow.yml", PACKAGE_ROOT), "utf8"),
  };
  for (const path of ["action.yml", ...bundle.map((name) => `dist/${name}`)]) {
    files[`${ACTION_FOLDER}/${path}`] = await readFile(new URL(`action/${path}`, PACKAGE_ROOT));
  }
  return files;
}
