import { lstat, readFile } from "node:fs/promises";
import { join } from "node:path";
import type { SecretsPolicy } from "../../model/config/gate.js";
import type { ChangedFile, Diff, SecretFinding } from "../../model/gate/change.js";
import { scanAddedLines } from "../../rules/gate/change/secrets.js";
import { git } from "../../runner/git.js";
import { readBlob } from "./base.js";
import type { Snapshot } from "./snapshot.js";

/** GitHub takes no larger file. */
const MAX_FILE_BYTES = 100 * 1024 * 1024;

const STATUSES: Record<string, ChangedFile["status"]> = { A: "added", D: "removed", R: "renamed" };

/** What the work tree changes since it left the base. */
export async function readDiff(
  snapshot: Snapshot,
  base: string,
  policy: SecretsPolicy,
): Promise<Diff> {
  const { root } = snapshot;
  const mergeBase =
    (await git(root, ["merge-base", base, "HEAD"]).catch(() => null))?.trim() ?? null;
  const diff: Diff = {
    merge_base: mergeBase,
    behind_by: 0,
    files: [],
    secrets: [],
    unlisted: null,
    unread_paths: [],
  };
  if (mergeBase === null) {
    return diff;
  }
  diff.behind_by = Number(await git(root, ["rev-list", "--count", `${mergeBase}..${base}`]));
  diff.files = await changedFiles(snapshot, mergeBase, snapshot.tree);
  for (const file of diff.files.filter(({ status }) => status !== "removed")) {
    const found = await findAddedSecrets(root, mergeBase, file, policy);
    if (found === null) {
      diff.unread_paths.push(file.path);
    } else {
      diff.secrets = diff.secrets.concat(found);
    }
  }
  return diff;
}

/** Lines are not counted: no rule reads the counts, and a desk does not show them. */
export async function changedFiles(
  { root, env }: Snapshot,
  from: string,
  to: string,
): Promise<ChangedFile[]> {
  const listing = await git(root, ["diff-tree", "-r", "-z", "-M", "--name-status", from, to], {
    env,
  });
  const fields = listing.split("\0").slice(0, -1).reverse();
  const files: ChangedFile[] = [];
  for (let letter = fields.pop(); letter !== undefined; letter = fields.pop()) {
    const status = STATUSES[letter.charAt(0)] ?? "modified";
    const previous_path = status === "renamed" ? (fields.pop() ?? null) : null;
    files.push({ path: fields.pop() ?? "", previous_path, status, additions: 0, deletions: 0 });
  }
  return files;
}

/** Null when the file can't be read. */
async function findAddedSecrets(
  root: string,
  mergeBase: string,
  { path, previous_path, status }: ChangedFile,
  policy: SecretsPolicy,
): Promise<SecretFinding[] | null> {
  const after = await readText(join(root, path)).catch(() => null);
  if (after === null) {
    return null;
  }
  const inWholeFile = scanAddedLines(path, null, after, policy);
  if (inWholeFile.length === 0 || status === "added") {
    return inWholeFile;
  }
  const before = await readBlob(root, `${mergeBase}:${previous_path ?? path}`).catch(() => null);
  return scanAddedLines(path, before?.toString() ?? null, after, policy);
}

/** A link or a submodule has no lines of its own. */
async function readText(location: string): Promise<string | null> {
  const stats = await lstat(location);
  if (!stats.isFile()) {
    return "";
  }
  return stats.size > MAX_FILE_BYTES ? null : readFile(location, "utf8");
}
