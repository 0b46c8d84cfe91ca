import { compareCommits, type PatchedFile, readPullFiles } from "../../github/read/git.js";
import type { SecretsPolicy } from "../../model/config/gate.js";
import { digestOf } from "../../model/digest.js";
import { type Diff, diffSchema, type TreeEntry } from "../../model/gate/change.js";
import { cached, type Scope } from "../scope.js";
import { scanFiles } from "./secrets.js";

export interface Range {
  base: string;
  head: string;
  /** With a pull request, GitHub gives the patches of ten times as many files. */
  pull: number | null;
}

const UNRELATED: Diff = {
  merge_base: null,
  behind_by: 0,
  files: [],
  secrets: [],
  unlisted: "The branch shares no history with its base.",
  unread_paths: [],
};

/** What `head` would bring into `base`. It is read by commit, so a push meanwhile can't mix in. */
export async function diffOf(scope: Scope, range: Range, secrets: SecretsPolicy): Promise<Diff> {
  const key = `diff:${range.base}:${range.head}:${digestOf(secrets)}`;
  const schema = diffSchema.refine((diff) => diff.merge_base !== null);
  return cached(scope, { key, schema }, async () => {
    const comparison = await compareCommits(scope.api, range.base, range.head);
    if (comparison === null) {
      return UNRELATED;
    }
    const { merge_base, behind_by } = comparison;
    const whole = comparison.has_all_files
      ? comparison.files
      : await listFromTrees(scope, { ...range, base: merge_base }, comparison.files);
    const files = whole ?? comparison.files;
    return {
      merge_base,
      behind_by,
      files: files.map(({ sha: _sha, patch: _patch, ...file }) => file),
      unlisted: whole ? null : "GitHub can't list this many changed files in a tree this large.",
      ...(await scanFiles(scope, { merge_base, head: range.head }, files, secrets)),
    };
  });
}

/** The two trees tell exactly which files changed. GitHub's capped lists only add the patches. */
async function listFromTrees(
  scope: Scope,
  { base, head, pull }: Range,
  firstFiles: PatchedFile[],
): Promise<PatchedFile[] | null> {
  const [before, after] = [await scope.tree(base), await scope.tree(head)];
  if (before === null || after === null) {
    return null;
  }
  const listed = pull === null ? firstFiles : await readPullFiles(scope.api, pull);
  const old = byPath(before);
  const present = byPath(after);
  const patched = byPath(listed.filter((file) => file.sha === present.get(file.path)?.sha));

  const files: PatchedFile[] = [];
  for (const { path, sha, mode } of after) {
    const was = old.get(path);
    if (was?.sha !== sha || was.mode !== mode) {
      files.push(patched.get(path) ?? unpatched(path, was ? "modified" : "added", sha));
    }
  }
  const movedFrom = new Set(files.map((file) => file.previous_path));
  const removed = before.filter(({ path }) => !present.has(path) && !movedFrom.has(path));
  return [...files, ...removed.map(({ path }) => unpatched(path, "removed", null))];
}

function byPath<File extends Pick<TreeEntry, "path">>(files: readonly File[]): Map<string, File> {
  return new Map(files.map((file) => [file.path, file]));
}

function unpatched(path: string, status: PatchedFile["status"], sha: string | null): PatchedFile {
  return { path, previous_path: null, status, additions: 0, deletions: 0, sha, patch: null };
}
