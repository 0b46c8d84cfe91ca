import { existsSync } from "node:fs";
import { cp, mkdir } from "node:fs/promises";
import { delimiter, join, resolve } from "node:path";
import { git, gitRecords } from "../../runner/git.js";

/** The work tree as a git tree, made without writing to the user's index or object store. */
export interface Snapshot {
  root: string;
  tree: string;
  /** What git needs in order to find the tree. */
  env: Record<string, string>;
}

/** Holds every tracked file as it is now, and each untracked one that `belongs` to the change. */
export async function takeSnapshot(
  root: string,
  scratch: string,
  belongs: (untrackedPath: string) => boolean,
): Promise<Snapshot> {
  const [index, objects] = await Promise.all([gitPath(root, "index"), gitPath(root, "objects")]);
  const env = {
    GIT_INDEX_FILE: join(scratch, "index"),
    GIT_OBJECT_DIRECTORY: join(scratch, "objects"),
    GIT_ALTERNATE_OBJECT_DIRECTORIES: objects.includes(delimiter)
      ? JSON.stringify(objects)
      : objects,
  };
  await mkdir(env.GIT_OBJECT_DIRECTORY);
  if (existsSync(index)) {
    // Git compares the index's own time with the files' to know which to read again.
    await cp(index, env.GIT_INDEX_FILE, { preserveTimestamps: true });
  }
  const untracked = await gitRecords(root, ["ls-files", "-z", "--others", "--exclude-standard"]);
  // A name that ends in a slash is another repository inside this one.
  const added = untracked.filter((path) => !path.endsWith("/") && belongs(path));
  await git(root, ["add", "--update"], { env });
  await git(root, ["update-index", "--add", "-z", "--stdin"], { env, input: added.join("\0") });
  return { root, env, tree: (await git(root, ["write-tree"], { env })).trim() };
}

async function gitPath(root: string, name: string): Promise<string> {
  return resolve(root, (await git(root, ["rev-parse", "--git-path", name])).replace(/\r?\n$/, ""));
}
