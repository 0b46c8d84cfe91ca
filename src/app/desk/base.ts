import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { type ConfigResult, parseConfig } from "../../model/config/parse.js";
import { CONFIG_PATHS } from "../../model/config/paths.js";
import { UserError } from "../../model/user-error.js";
import { git, gitRecords } from "../../runner/git.js";

const USUAL_BRANCHES = ["main", "master"];

export interface Base {
  name: string;
  commit: string;
}

export async function repositoryRoot(folder: string): Promise<string> {
  const root = await git(folder, ["rev-parse", "--show-toplevel"]).catch(() => null);
  if (root === null) {
    throw new UserError(`${folder} is not in a git repository. Run this in your checkout.`);
  }
  return root.replace(/\r?\n$/, "");
}

/** The branch that was asked for, or else the remote's default one, or else `main` or `master`. */
export async function findBase(root: string, asked: string | null): Promise<Base> {
  const remoteHead = await git(root, ["symbolic-ref", "--short", "refs/remotes/origin/HEAD"]).catch(
    () => "",
  );
  const names =
    asked === null
      ? [remoteHead.trim(), ...USUAL_BRANCHES.flatMap((name) => [`origin/${name}`, name])]
      : [asked, `origin/${asked}`];
  for (const name of names.filter((each) => each !== "")) {
    const args = ["rev-parse", "--verify", "--quiet", "--end-of-options", `${name}^{commit}`];
    const commit = await git(root, args).catch(() => null);
    if (commit !== null) {
      return { name, commit: commit.trim() };
    }
  }
  throw new UserError(
    asked === null
      ? "Found no main or master branch with a commit. Name the branch to merge into with --base."
      : `Found no branch ${JSON.stringify(asked)}. Check the name, or fetch it first.`,
  );
}

/** The configuration in a commit; null when it has none. */
export async function configAt(root: string, commit: string): Promise<ConfigResult | null> {
  const present = await gitRecords(root, [
    "ls-tree",
    "-z",
    "--name-only",
    commit,
    "--",
    ...CONFIG_PATHS,
  ]);
  const file = CONFIG_PATHS.find((path) => present.includes(path));
  return file === undefined
    ? null
    : parseConfig(await readBlob(root, `${commit}:${file}`), { file });
}

/** As bytes, since a file may be UTF-16. */
export async function readBlob(root: string, name: string): Promise<Buffer> {
  const options = { cwd: root, encoding: "buffer", maxBuffer: Number.POSITIVE_INFINITY } as const;
  return (await promisify(execFile)("git", ["cat-file", "blob", name], options)).stdout;
}
