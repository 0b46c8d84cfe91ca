import { execFile } from "node:child_process";
import { dirname } from "node:path";

const OUTPUT_BYTES = 512 * 1024 * 1024;

/** Git's own name for "no commit". */
export const NO_OBJECT = "0".repeat(40);

export interface GitOptions {
  input?: string;
  env?: Record<string, string>;
}

export interface Checkout {
  commit: string;
  tree: string;
  dirty: boolean;
}

/** Git's standard output. A failure rejects with git's own words. */
export async function git(cwd: string, args: string[], options: GitOptions = {}): Promise<string> {
  return (await gitBytes(cwd, args, options)).toString("utf8");
}

export function gitBytes(cwd: string, args: string[], options: GitOptions): Promise<Buffer> {
  const env = { ...process.env, GIT_OPTIONAL_LOCKS: "0", GIT_TERMINAL_PROMPT: "0", ...options.env };
  return new Promise((resolve, reject) => {
    const settings = { cwd, env, maxBuffer: OUTPUT_BYTES, encoding: "buffer" as const };
    const child = execFile("git", args, settings, (error, stdout, stderr) => {
      if (error === null) {
        resolve(stdout);
      } else {
        reject(new Error(`git ${args[0]}: ${stderr.toString().trim() || error.message}`));
      }
    });
    // Git may exit before it has read its input. Its exit status tells why.
    child.stdin?.on("error", () => undefined).end(options.input);
  });
}

/** The records that a git command prints with `-z`. */
export async function gitRecords(
  cwd: string,
  args: string[],
  options: GitOptions = {},
): Promise<string[]> {
  return (await git(cwd, args, options)).split("\0").filter((record) => record !== "");
}

/** The files under a folder that git tracks, or would if they were added. */
export function listFiles(folder: string, options: GitOptions = {}): Promise<string[]> {
  const listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  return gitRecords(folder, listing, options);
}

/** Whether a file, which need not exist yet, lies in a work tree that does not ignore it. */
export async function gitWouldAdd(path: string): Promise<boolean> {
  function succeeds(args: string[]): Promise<boolean> {
    return git(dirname(path), args).then(
      () => true,
      () => false,
    );
  }
  return (
    (await succeeds(["rev-parse", "--show-toplevel"])) &&
    !(await succeeds(["check-ignore", "--quiet", path]))
  );
}

/** All zeros where there is no commit yet, or no repository. */
export async function headCommit(folder: string): Promise<string> {
  return (await git(folder, ["rev-parse", "--verify", "HEAD"]).catch(() => NO_OBJECT)).trim();
}

/** What a folder really holds. */
export async function readCheckout(folder: string): Promise<Checkout> {
  const commit = await headCommit(folder);
  if (commit === NO_OBJECT) {
    return { commit, tree: NO_OBJECT, dirty: true };
  }
  const [tree, changes] = await Promise.all([
    git(folder, ["rev-parse", `${commit}^{tree}`]),
    git(folder, ["status", "--porcelain", "--untracked-files=normal"]),
  ]);
  return { commit, tree: tree.trim(), dirty: changes !== "" };
}
