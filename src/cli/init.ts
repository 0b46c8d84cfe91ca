import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { actionNamed } from "../app/scaffold/action.js";
import { type FileChange, planScaffolding } from "../app/scaffold/files.js";
import { messageOf, UserError } from "../model/user-error.js";
import { git } from "../runner/git.js";
import { printChanges, printNextSteps } from "./init-report.js";
import { EXIT, print, printJson } from "./output.js";
import { answerTo } from "./question.js";

export async function run(_args: string[], options: Record<string, unknown>): Promise<number> {
  const action = options.action === undefined ? undefined : actionNamed(String(options.action));
  const root = await repositoryRoot();
  const changes = await planScaffolding(
    root,
    action,
    options.enterpriseServer === true || undefined,
  );
  if (options.json === true) {
    const written = options.yes === true;
    await write(root, written ? changes : []);
    printJson({ written, files: changes.map(({ path, kind }) => ({ path, change: kind })) });
    return EXIT.ok;
  }
  if (changes.length === 0) {
    print("Proofgate's files are all here, and up to date.");
    return EXIT.ok;
  }

  printChanges(changes);
  if (options.yes !== true && !(await confirm())) {
    print("Nothing was written.");
    return EXIT.ok;
  }
  await write(root, changes);
  await printNextSteps(root, changes);
  return EXIT.ok;
}

async function write(root: string, changes: readonly FileChange[]): Promise<void> {
  for (const { path, content } of changes) {
    try {
      await mkdir(dirname(join(root, path)), { recursive: true });
      await writeFile(join(root, path), content);
    } catch (error) {
      throw new UserError(`Can't write ${path}: ${messageOf(error)}. Mend that, and run it again.`);
    }
  }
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
  const answer = await answerTo("Write these files? [Y/n] ", process.stdout);
  return answer !== null && /^(?:y|yes|)$/i.test(answer);
}
