import type { BisectedCommit } from "../../model/procedure.js";
import { git, gitRecords } from "../git.js";

export interface LineCommit extends BisectedCommit {
  parents: string[];
}

export async function isShallow(work: string): Promise<boolean> {
  return (await git(work, ["rev-parse", "--is-shallow-repository"])).trim() === "true";
}

/** A commit and its first parents, newest first. */
export async function lineFrom(work: string, commit: string): Promise<LineCommit[]> {
  const args = ["log", "-z", "--first-parent", "--format=%H%n%P%n%s", commit, "--"];
  return (await gitRecords(work, args)).map((record) => {
    const [id = "", parents = "", subject = ""] = record.split("\n");
    return { commit: id, parents: parents.split(" ").filter(Boolean), subject };
  });
}

/** How far down a commit's line the first ancestor of `other` lies. Null when there is no `other`. */
export async function depthOf(work: string, commit: string, other: string): Promise<number | null> {
  for (const name of [other, `origin/${other}`]) {
    const lookup = ["rev-parse", "--verify", "--end-of-options", `${name}^{commit}`];
    const found = await git(work, lookup).catch(() => null);
    if (found !== null) {
      const range = [commit, `^${found.trim()}`, "--"];
      return Number(await git(work, ["rev-list", "--count", "--first-parent", ...range]));
    }
  }
  return null;
}

/**
 * Gives the way to check out any commit with nothing left of earlier trials. What the workflow's own
 * steps put in the folder stays.
 */
export async function commitSwitcher(work: string): Promise<(commit: string) => Promise<void>> {
  const untracked = await gitRecords(work, ["ls-files", "-z", "--others", "--directory"]);
  const kept = untracked.map((path) => `--exclude=/${path.replace(/[\\*?[ ]/g, "\\$&")}`);
  return async (commit) => {
    await git(work, ["checkout", "--quiet", "--force", "--detach", commit]);
    await git(work, ["clean", "--quiet", "-ffdx", ...kept]);
  };
}
