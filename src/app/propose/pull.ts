import { createBranch, createCommit, tipOf, treeOf } from "../../github/write/commits.js";
import { createPull, findOpenPull, type PullLink } from "../../github/write/pulls.js";
import { createTree } from "../../github/write/trees.js";
import type { DefaultBranch } from "../../model/repository.js";
import type { TreeEdit } from "../../model/tree-edit.js";
import type { Scope } from "../scope.js";

export interface ProposedChange {
  branch: string;
  title: string;
  body: string;
  files: Record<string, string | Buffer>;
}

/**
 * Opens a pull request in the App's name, which passes the gate like anyone's. Safe to repeat.
 * A branch that holds something else may hold a person's work, so it is left and the next name taken.
 */
export async function proposeChange(
  { api }: Scope,
  base: DefaultBranch,
  { branch, title, body, files }: ProposedChange,
): Promise<PullLink & { existed: boolean }> {
  const edits = Object.entries(files).map(
    ([path, content]): TreeEdit => ({
      path,
      file: { mode: "100644", content: Buffer.from(content) },
    }),
  );
  let tree: string | undefined;
  for (let position = 1; ; position += 1) {
    const head = nthBranch(branch, position);
    const tip = await tipOf(api, head);
    const open = tip === null ? null : await findOpenPull(api, head);
    if (open !== null) {
      return { ...open, existed: true };
    }
    tree ??= await createTree(api, base.tree, edits);
    if (tip === null) {
      await createBranch(
        api,
        head,
        await createCommit(api, { message: title, tree, parents: [base.commit] }),
      );
    }
    if (tip === null || (await treeOf(api, tip)) === tree) {
      return { ...(await createPull(api, { title, body, head, base: base.name })), existed: false };
    }
  }
}

export function nthBranch(name: string, position: number): string {
  return position === 1 ? name : `${name}-${position}`;
}
