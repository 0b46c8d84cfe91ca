import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline/promises";
import { missingScaffolding, outdatedActionFiles } from "../app/scaffold/files.js";
import { UserError } from "../model/user-error.js";
import { git } from "../runner/git.js";
import { EXIT, print } from "./output.js";

export async function run(_args: string[], options: Record<string, unknown>): Promise<number> {
  const root = await repositoryRoot();
  const files = { ...(await outdatedActionFiles(root)), ...(await missingScaffolding(root)) };
  const paths = Object.keys(files).sort();
  if (paths.length === 0) {
    print("Proofgate's files are all here, and its Action is up to date.");
    return EXIT.ok;
  }

  print(paths.map((path) => `  ${path}`).join("\n"));
  if (options.yes !== true && !(await confirm())) {
    print("Nothing was written.");
    return EXIT.ok;
  }
  for (const [path, content] of Object.entries(files)) {
    await mkdir(dirname(join(root, path)), { recursive: true });
    await writeFile(join(root, path), content);
  }
  print("\nWrote these files. Try the checks with `proofgate run`, then commit them.");
  return EXIT.ok;
}

async function repositoryRoot(): Promise<string> {
  const root = await git(process.cwd(), ["rev-parse", "--show-toplevel"]).catch(() => {
    throw new UserError("This is no git repository. Go to yours, or run `git init` here.");
  });
  return root.trim();
}

async function confirm(): Promise<boolean> {
  if (!process.stdin.isTTY) {
    throw new UserError("Nobody is here to confirm. Add --yes to write these files.");
  }
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const answer = await terminal
    .question("Write these files? [Y/n] ")
    .finally(() => terminal.close());
  return /^(?:y|yes|)$/i.test(answer.trim());
}
