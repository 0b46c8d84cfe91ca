import {
  createBranch,
  createPull,
  createTree,
  findOpenPull,
  type PullLink,
  treeOfBranch,
} from "../../github/write/pulls.js";
import type { DefaultBranch } from "../../model/repository.js";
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
  let tree: string | undefined;
  for (let attempt = 1; ; attempt += 1) {
    const head = attempt === 1 ? branch : `${branch}-${attempt}`;
    const present = await treeOfBranch(api, head);
    const open = present === null ? null : await findOpenPull(api, head);
    if (open !== null) {
      return { ...open, existed: true };
    }
    tree ??= await createTree(api, base.tree, files);
    if (present === null) {
      await createBranch(api, head, { message: title, tree, parent: base.commit });
    }
    if (present === null || present === tree) {
      return { ...(await createPull(api, { title, body, head, base: base.name })), existed: false };
    }
  }
}
