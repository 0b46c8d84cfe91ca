import { mkdirSync, writeFileSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { git, gitBytes, gitRecords, listFiles } from "../../git.js";

/** Attributes may not pass text off as binary, nor make themselves unreadable. */
const ATTRIBUTES = "* !diff\n.gitattributes !working-tree-encoding !ident\n";

/** Git reads these two from the home folder even when no configuration names them. */
const SETTINGS = {
  "core.excludesFile": devNull,
  "core.attributesFile": devNull,
  "core.bare": "false",
  "core.safecrlf": "false",
};

/**
 * The runner's own view of a work tree. It has its own objects, index and settings, so nothing that
 * an agent does to `.git` changes what it sees, or makes it run a command.
 */
export class PrivateRepository {
  private readonly env: Record<string, string>;

  private constructor(
    readonly root: string,
    readonly commit: string,
    readonly gitFolder: string,
  ) {
    const settings = Object.entries(SETTINGS).flatMap(([key, value], index) => [
      [`GIT_CONFIG_KEY_${index}`, key],
      [`GIT_CONFIG_VALUE_${index}`, value],
    ]);
    this.env = {
      ...Object.fromEntries(settings),
      GIT_CONFIG_COUNT: String(Object.keys(SETTINGS).length),
      GIT_CONFIG_GLOBAL: devNull,
      GIT_CONFIG_NOSYSTEM: "1",
      GIT_DIR: gitFolder,
      GIT_WORK_TREE: root,
    };
  }

  /** A local clone links the objects, and copies none. */
  static async of(root: string, commit: string, gitFolder: string): Promise<PrivateRepository> {
    await git(root, ["clone", "--quiet", "--bare", "--template=", ".", gitFolder]);
    mkdirSync(join(gitFolder, "info"), { recursive: true });
    writeFileSync(join(gitFolder, "info/attributes"), ATTRIBUTES);
    const repository = new PrivateRepository(root, commit, gitFolder);
    await repository.git(["read-tree", commit]);
    return repository;
  }

  git(args: string[], input?: string): Promise<string> {
    return git(this.root, args, { env: this.env, input });
  }

  records(args: string[]): Promise<string[]> {
    return gitRecords(this.root, args, { env: this.env });
  }

  listFiles(): Promise<string[]> {
    return listFiles(this.root, { env: this.env });
  }

  /** By their ids. */
  async blobs(ids: readonly string[]): Promise<Map<string, Buffer>> {
    const wanted = [...new Set(ids)];
    const input = wanted.map((id) => `${id}\n`).join("");
    const args = ["cat-file", "--batch=%(objectsize)"];
    const output = await gitBytes(this.root, args, { env: this.env, input });
    const blobs = new Map<string, Buffer>();
    let at = 0;
    for (const id of wanted) {
      const start = output.indexOf("\n", at) + 1;
      const end = start + Number(output.toString("latin1", at, start));
      blobs.set(id, output.subarray(start, end));
      at = end + 1;
    }
    return blobs;
  }
}
