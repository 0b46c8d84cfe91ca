import { mkdtempSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { git, gitBytes } from "../../git/command.js";
import type { StepContext } from "./step-context.js";

/** Stands in for actions/upload-artifact@v3, the one that Enterprise Server has. Git makes the zip. */
export function uploadFolder(
  { name, path = "" }: Record<string, string | undefined>,
  { workspace, temp, keepArtifact, log }: StepContext,
): void {
  const folder = resolve(workspace, path);
  if (path === "" || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Error(`The sandbox's upload-artifact takes one folder, which '${path}' is not.`);
  }
  const store = mkdtempSync(join(temp, "artifact-"));
  git(store, ["init", "--quiet", "--bare", "--template="]);
  git(folder, ["add", "--all", "--force"], { env: { GIT_DIR: store, GIT_WORK_TREE: folder } });
  const tree = git(store, ["write-tree"]);
  keepArtifact(name || "artifact", gitBytes(store, ["archive", "--format=zip", tree]));
  log.write("output", `Uploaded ${folder}`);
}
