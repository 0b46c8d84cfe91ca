import { forbidden, isGranted, permit, writing } from "../access.js";
import { ApiError, found } from "../errors.js";
import type { TreeEdit } from "../git/store.js";
import type { Scope } from "../hub.js";
import { pushRef, refusalToMove } from "./refs.js";
import { signatureOf } from "./repositories.js";

const WORKFLOWS = ".github/workflows";

export interface FileCommit {
  path: string;
  /** Null deletes the file. */
  content: Buffer | null;
  message: string;
  branch?: string | undefined;
  /** The blob that is replaced. */
  sha?: string | undefined;
}

/** Refuses paths that git would, and workflow files from an App without that permission. */
export function checkEdits({ actor }: Scope, edits: Pick<TreeEdit, "path">[]): void {
  for (const { path } of edits) {
    if (
      path.includes("\0") ||
      path.split("/").some((name) => ["", ".", "..", ".git"].includes(name.toLowerCase()))
    ) {
      throw new ApiError(422, "path contains a malformed path component");
    }
    if (
      path.startsWith(`${WORKFLOWS}/`) &&
      actor.grant &&
      !isGranted(actor, writing("workflows"))
    ) {
      throw forbidden(actor);
    }
  }
}

/** Without that permission, an App may point a ref only at workflow files that some branch has now. */
export function checkWorkflowsAt({ repo: { git }, actor }: Scope, sha: string): void {
  if (!actor.grant || isGranted(actor, writing("workflows"))) {
    return;
  }
  const folder = git.entry(sha, WORKFLOWS);
  const tips = git.branches().flatMap((name) => git.branch(name) ?? []);
  for (const file of folder ? git.listTree(folder.sha, false) : []) {
    if (!tips.some((tip) => git.entry(tip, `${WORKFLOWS}/${file.path}`)?.sha === file.sha)) {
      throw forbidden(actor);
    }
  }
}

/** Commits one file to a branch, and gives the commit. */
export function commitFile(
  scope: Scope,
  { path, content, message, branch = scope.repo.defaultBranch, sha }: FileCommit,
): string {
  const { git } = scope.repo;
  permit(scope, writing("contents"));
  checkEdits(scope, [{ path }]);
  const tip = git.commit(found(git.branch(branch), `Branch ${branch} not found`));
  const existing = content === null ? found(git.entry(tip.sha, path)) : git.entry(tip.sha, path);
  if (existing && (sha === undefined || existing.type !== "blob")) {
    throw new ApiError(422, 'Invalid request.\n\n"sha" wasn\'t supplied.');
  }
  const mismatch = existing && existing.sha !== sha ? `${path} does not match ${sha}` : null;
  const refusal = mismatch ?? refusalToMove(scope, `refs/heads/${branch}`, tip.sha);
  if (refusal) {
    throw new ApiError(409, refusal);
  }
  const tree = git.writeTree(tip.tree, [
    { path, mode: existing?.mode ?? "100644", sha: content && git.writeBlob(content) },
  ]);
  const author = signatureOf(scope.hub, scope.actor.account);
  const commit = git.writeCommit({ tree, parents: [tip.sha], author, committer: author, message });
  pushRef(scope, `refs/heads/${branch}`, commit);
  return commit;
}
