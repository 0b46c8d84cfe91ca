import {
  appendFileSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { git, tryGit } from "./command.js";
import type { Signature } from "./objects.js";
import { GitStore } from "./store.js";

/** Nothing leaves the machine, so compressing objects would only cost time. */
const SETTINGS = `[core]
  compression = 0
[gc]
  auto = 0
[receive]
  autogc = false
  shallowUpdate = true
[uploadpack]
  allowAnySHA1InWant = true
  allowFilter = true
`;

export interface Copy {
  store: GitStore;
  defaultBranch: string;
}

function initBare(directory: string, branch: string): void {
  mkdirSync(directory, { recursive: true });
  git(directory, ["init", "--bare", "--template=", `--initial-branch=${branch}`]);
  appendFileSync(join(directory, "config"), SETTINGS);
}

function isRepositoryRoot(source: string): boolean {
  const isRoot = existsSync(join(source, ".git")) || existsSync(join(source, "HEAD"));
  return isRoot && tryGit(source, ["rev-parse", "--verify", "--quiet", "HEAD"]).ok;
}

/** Copies a repository's branches and history, or makes a fresh repository of a folder's files. */
export function copySource(source: string, directory: string, author: Signature): Copy {
  if (!statSync(source, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Error(`${source} is not a folder. Name the repository to copy.`);
  }
  const root = realpathSync(source);
  return isRepositoryRoot(root) ? copyHistory(root, directory) : copyFiles(root, directory, author);
}

function copyHistory(source: string, directory: string): Copy {
  const current = git(source, ["branch", "--show-current"]);
  const defaultBranch = current || "main";
  initBare(directory, defaultBranch);
  const fetch = ["fetch", "--quiet", "--update-shallow", source];
  git(directory, [...fetch, "+refs/heads/*:refs/heads/*", "+refs/tags/*:refs/tags/*"]);
  if (!current) {
    git(directory, [...fetch, `+HEAD:refs/heads/${defaultBranch}`]);
  }
  return { store: new GitStore(directory), defaultBranch };
}

function copyFiles(source: string, directory: string, author: Signature): Copy {
  initBare(directory, "main");
  const env = {
    GIT_DIR: directory,
    GIT_WORK_TREE: source,
    GIT_INDEX_FILE: join(directory, "first-index"),
  };
  git(source, ["add", "--all", "--", ".", ":(exclude,glob)**/node_modules/**"], { env });
  const tree = git(source, ["write-tree"], { env });
  const store = new GitStore(directory);
  store.setRef(
    "refs/heads/main",
    store.writeCommit({ tree, parents: [], author, committer: author, message: "First commit" }),
  );
  return { store, defaultBranch: "main" };
}

/** As on GitHub, a fork shares its parent's objects: a commit of either can be read through both. */
export function forkStore(parent: GitStore, directory: string, defaultBranch: string): GitStore {
  initBare(directory, defaultBranch);
  rmSync(join(directory, "objects"), { recursive: true });
  symlinkSync(join(parent.directory, "objects"), join(directory, "objects"), "junction");
  if (existsSync(join(parent.directory, "shallow"))) {
    copyFileSync(join(parent.directory, "shallow"), join(directory, "shallow"));
  }
  const input = parent
    .branches()
    .map((name) => `create refs/heads/${name} ${parent.branch(name)}\n`)
    .join("");
  git(directory, ["update-ref", "--stdin"], { input });
  return new GitStore(directory);
}
