import type { RepositoryApi } from "../../github/client.js";
import { readFileAt } from "../../github/doctor/repository.js";
import { readBlob, readTree } from "../../github/read/git.js";
import { readPolicyFiles } from "../../github/read/policy-files.js";
import { type ConfigResult, parseConfig } from "../../model/config/parse.js";
import { AGENT_WORKFLOW_PATH, WORKFLOW_PATH } from "../../model/config/paths.js";
import type { FileFacts } from "../../model/doctor/facts.js";
import type { PolicyFiles } from "../../model/repository.js";
import { configAt } from "../policy/config.js";
import { ACTION_FOLDER } from "../scaffold/action.js";
import type { Scope } from "../scope.js";

/** Without a scope there is no store, and a shared configuration is left unread. */
export async function readBranchFiles(
  api: RepositoryApi,
  branch: string,
  scope: Scope | null,
): Promise<FileFacts> {
  const files = await readPolicyFiles(api, `refs/heads/${branch}`);
  const tree = await readTree(api, files.commit);
  const action = tree?.filter(({ path }) => path.startsWith(ACTION_FOLDER));
  return {
    where: `on ${branch}`,
    config: await (scope ? configAt(scope, files) : configAlone(api, files)),
    workflow: await readFileAt(api, WORKFLOW_PATH, files.commit),
    agent_workflow: await readFileAt(api, AGENT_WORKFLOW_PATH, files.commit),
    action_blobs: action
      ? Object.fromEntries(action.map(({ path, sha }) => [path, sha]))
      : { unread: "GitHub can't list all of this repository's files." },
  };
}

export async function configAlone(
  api: RepositoryApi,
  { config }: PolicyFiles,
): Promise<ConfigResult | null> {
  const bytes = config && (await readBlob(api, config.blob));
  return config && bytes && parseConfig(bytes, { file: config.path });
}
