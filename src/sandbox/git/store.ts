import { randomUUID } from "node:crypto";
import { existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { git, tryGit } from "./command.js";
import { type FileChange, readDiff } from "./diff.js";
import {
  type Commit,
  formatCommit,
  type GitObject,
  NO_COMMIT,
  parseCommit,
  parseTree,
  readObject,
  type TreeEntry,
  writeObject,
} from "./objects.js";

export interface RefUpdate {
  ref: string;
  before: string;
  after: string;
}

/** A file to put in a tree, or with a null `sha` to take out. */
export interface TreeEdit {
  path: string;
  mode: string;
  sha: string | null;
}

function remember<T>(cache: Map<string, T>, key: string, compute: () => T): T {
  const value = cache.get(key) ?? compute();
  cache.set(key, value);
  return value;
}

/** A bare repository. Objects never change, so answers about them are kept. */
export class GitStore {
  readonly directory: string;
  /** Full ref name to object id. */
  readonly refs = new Map<string, string>();
  readonly #objects = new Map<string, GitObject | null>();
  readonly #answers = new Map<string, string>();
  readonly #diffs = new Map<string, FileChange[]>();

  constructor(directory: string) {
    this.directory = directory;
    for (const [ref, sha] of this.#readRefs()) {
      this.refs.set(ref, sha);
    }
  }

  #readRefs(): Map<string, string> {
    const lines = git(this.directory, ["for-each-ref", "--format=%(objectname)%(refname)"]).split(
      "\n",
    );
    return new Map(lines.filter(Boolean).map((line) => [line.slice(40), line.slice(0, 40)]));
  }

  /** Which of the updates that a push asked for were made. Takes them into `refs`. */
  acceptPushed(asked: RefUpdate[]): RefUpdate[] {
    const made = asked.filter(
      ({ ref, before, after }) =>
        this.#onDisk(ref) === after &&
        (this.refs.get(ref) ?? NO_COMMIT) === before &&
        before !== after,
    );
    for (const { ref, after } of made) {
      this.#noteRef(ref, after);
    }
    return made;
  }

  /** A ref that has just been written lies loose, and is read without the cost of a process. */
  #onDisk(ref: string): string {
    const loose = this.#loosePath(ref);
    return loose === null
      ? (this.#readRefs().get(ref) ?? NO_COMMIT)
      : readFileSync(loose, "latin1").trim();
  }

  #loosePath(ref: string): string | null {
    const path = join(this.directory, ref);
    const isPlain = /^refs(?:\/[\w-]+)+$/.test(ref);
    return isPlain && existsSync(path) && statSync(path).isFile() ? path : null;
  }

  /** Points a ref at an object, or deletes it for `NO_COMMIT`. */
  setRef(ref: string, after: string): RefUpdate {
    const before = this.refs.get(ref) ?? NO_COMMIT;
    git(this.directory, ["update-ref", ref, after, before]);
    this.#noteRef(ref, after);
    return { ref, before, after };
  }

  #noteRef(ref: string, sha: string): void {
    if (sha === NO_COMMIT) {
      this.refs.delete(ref);
    } else {
      this.refs.set(ref, sha);
    }
  }

  branch(name: string): string | undefined {
    return this.refs.get(`refs/heads/${name}`);
  }

  branches(): string[] {
    return [...this.refs.keys()]
      .filter((ref) => ref.startsWith("refs/heads/"))
      .map((ref) => ref.slice("refs/heads/".length))
      .sort();
  }

  /** The object that a branch, tag, ref or id names, with tags peeled. */
  resolve(name: string): string | null {
    const named = ["", "refs/", "refs/heads/", "refs/tags/"]
      .map((prefix) => this.refs.get(prefix + name))
      .find(Boolean);
    const sha = named ?? name;
    if (this.object(sha) && this.object(sha)?.type !== "tag") {
      return sha;
    }
    if (!/^(?:[0-9a-f]{4,40}|HEAD|[\w./-]+[~^][\d~^]*)$/.test(sha)) {
      return null;
    }
    const parsed = tryGit(this.directory, [
      "rev-parse",
      "--verify",
      "--quiet",
      "--end-of-options",
      `${sha}^{}`,
    ]);
    return parsed.ok ? parsed.stdout.toString().trim() : null;
  }

  object(sha: string): GitObject | null {
    return remember(this.#objects, sha, () => readObject(this.directory, sha));
  }

  /** The commit that a branch, tag, ref or id names. */
  findCommit(name: string): Commit | null {
    const sha = this.resolve(name);
    return sha !== null && this.object(sha)?.type === "commit" ? this.commit(sha) : null;
  }

  #bytes(sha: string, type: string): Buffer {
    const object = this.object(sha);
    if (object?.type !== type) {
      throw new Error(`${sha} is not a ${type}`);
    }
    return object.bytes;
  }

  commit(sha: string): Commit {
    return parseCommit(sha, this.#bytes(sha, "commit"));
  }

  blob(sha: string): Buffer {
    return this.#bytes(sha, "blob");
  }

  tree(sha: string): TreeEntry[] {
    return parseTree(this.#bytes(sha, "tree"));
  }

  /** A tree's entries with the sizes of its blobs. */
  listTree(sha: string, recursive: boolean): (TreeEntry & { size: number })[] {
    const listing = this.#ask(["ls-tree", "-z", "--long", ...(recursive ? ["-r", "-t"] : []), sha]);
    return listing
      .split("\0")
      .filter(Boolean)
      .map((line) => {
        const tab = line.indexOf("\t");
        const [mode = "", type, id = "", size] = line.slice(0, tab).split(/ +/);
        const kind = type === "tree" || type === "commit" ? type : "blob";
        return { path: line.slice(tab + 1), mode, type: kind, sha: id, size: Number(size) || 0 };
      });
  }

  /** What lies at a path in a commit. The empty path is the root. */
  entry(commit: string, path: string): TreeEntry | null {
    let entry: TreeEntry | undefined = {
      path,
      mode: "040000",
      type: "tree",
      sha: this.commit(commit).tree,
    };
    for (const name of path.split("/").filter(Boolean)) {
      entry =
        entry?.type === "tree"
          ? this.tree(entry.sha).find((child) => child.path === name)
          : undefined;
    }
    return entry ? { ...entry, path } : null;
  }

  /** The bytes of a file in a commit. */
  file(commit: string, path: string): Buffer | null {
    const entry = this.entry(commit, path);
    return entry?.type === "blob" ? this.blob(entry.sha) : null;
  }

  /** Git's answer to a question about object ids alone. A refusal is the empty string. */
  #ask(args: string[]): string {
    return remember(this.#answers, args.join("\0"), () => {
      const result = tryGit(this.directory, args);
      return result.ok ? result.stdout.toString().trimEnd() : "";
    });
  }

  mergeBase(left: string, right: string): string | null {
    if (left === right || this.commit(right).parents.includes(left)) {
      return left;
    }
    return this.#ask(["merge-base", left, right]) || null;
  }

  isAncestor(ancestor: string, descendant: string): boolean {
    return this.mergeBase(ancestor, descendant) === ancestor;
  }

  /** The commits that `head` has and `base` lacks, oldest first. */
  commitsBetween(base: string, head: string): string[] {
    if (base === head) {
      return [];
    }
    if (this.commit(head).parents.join() === base) {
      return [head];
    }
    return this.#ask(["rev-list", "--reverse", "--topo-order", `${base}..${head}`])
      .split("\n")
      .filter(Boolean);
  }

  /** Newest first. */
  history(head: string, path: string | null): string[] {
    return this.#ask(["--literal-pathspecs", "rev-list", head, "--", ...(path ? [path] : [])])
      .split("\n")
      .filter(Boolean);
  }

  /** From nothing, where `from` is null. */
  diff(from: string | null, to: string): FileChange[] {
    return remember(this.#diffs, `${from} ${to}`, () => readDiff(this.directory, from, to));
  }

  /** The tree of a merge, or null on a conflict. */
  mergedTree(ours: string, theirs: string): string | null {
    if (this.isAncestor(ours, theirs)) {
      return this.commit(theirs).tree;
    }
    return this.#ask(["merge-tree", "--write-tree", "--no-messages", ours, theirs]) || null;
  }

  writeBlob(bytes: Buffer): string {
    return writeObject(this.directory, { type: "blob", bytes });
  }

  writeCommit(commit: Omit<Commit, "sha">): string {
    return writeObject(this.directory, { type: "commit", bytes: formatCommit(commit) });
  }

  writeTree(base: string | null, edits: TreeEdit[]): string {
    const env = { GIT_INDEX_FILE: join(this.directory, `index-${randomUUID()}`) };
    const input = edits
      .map(({ path, mode, sha }) => `${sha ? mode : 0} ${sha ?? NO_COMMIT}\t${path}\0`)
      .join("");
    try {
      git(this.directory, ["read-tree", base ?? "--empty"], { env });
      git(this.directory, ["update-index", "-z", "--index-info"], { env, input });
      return git(this.directory, ["write-tree"], { env });
    } finally {
      rmSync(env.GIT_INDEX_FILE, { force: true });
    }
  }
}
