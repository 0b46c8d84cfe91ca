import type { Scope } from "../hub.js";
import { actionsOf } from "./actions.js";
import type { WorkflowIdentity } from "./runs/run.js";
import { parseWorkflow, type WorkflowFile } from "./workflow/parse.js";

const FOLDER = ".github/workflows";

/** The workflows that GitHub knows of: those whose file is on the default branch. */
export function listWorkflows(scope: Scope): WorkflowIdentity[] {
  const { hub, repo } = scope;
  const tip = repo.git.branch(repo.defaultBranch);
  const folder = tip === undefined ? null : repo.git.entry(tip, FOLDER);
  if (tip === undefined || folder?.type !== "tree") {
    return [];
  }
  return repo.git
    .tree(folder.sha)
    .filter((entry) => entry.type === "blob" && /\.ya?ml$/.test(entry.path))
    .map((entry) => `${FOLDER}/${entry.path}`)
    .map((path) => ({
      id: actionsOf(hub).workflowId(repo, path),
      path,
      name: readWorkflow(scope, tip, path)?.workflow?.name ?? path,
    }));
}

/** By its id or its file's name. */
export function findWorkflow(scope: Scope, key: string): WorkflowIdentity | undefined {
  return listWorkflows(scope).find(
    ({ id, path }) => [String(id), path].includes(key) || path === `${FOLDER}/${key}`,
  );
}

export function readWorkflow({ repo }: Scope, commit: string, path: string): WorkflowFile | null {
  const bytes = repo.git.file(commit, path);
  return bytes && parseWorkflow(new TextDecoder().decode(bytes));
}
