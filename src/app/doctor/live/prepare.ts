import type { RepositoryApi } from "../../../github/client.js";
import { readScratch, type Scratch } from "../../../github/doctor/live/read.js";
import type { Commit } from "../../../github/doctor/live/write.js";
import type { RestApi } from "../../../github/doctor/repository.js";
import { statusOf } from "../../../github/errors.js";
import { readPolicyFiles } from "../../../github/read/policy-files.js";
import type { GatePolicy } from "../../../model/config/gate.js";
import { UserError } from "../../../model/user-error.js";
import { configAlone } from "../default-branch.js";
import { causeOf } from "../look.js";

/** A scratch repository in which the trial can run. */
export interface Ground {
  api: RepositoryApi;
  scratch: Scratch;
  tip: Commit;
  config_path: string;
  gate: GatePolicy;
}

/** Only reads. Whatever would stop the trial is the user's to mend. */
export async function prepare(rest: RestApi): Promise<Ground> {
  try {
    return await readGround(rest);
  } catch (error) {
    if (error instanceof UserError) {
      throw error;
    }
    const check =
      statusOf(error) === 401 ? "GITHUB_TOKEN" : "the network, GHE_HOST and the token's access";
    throw new UserError(`GitHub can't be read: ${causeOf(error)} Check ${check}.`);
  }
}

async function readGround(rest: RestApi): Promise<Ground> {
  const name = `${rest.at.owner}/${rest.at.repo}`;
  const scratch = await readScratch(rest);
  if (scratch === null) {
    throw new UserError(`GitHub shows no ${name} to this token. Check the name, and GITHUB_TOKEN.`);
  }
  if (scratch.full_name.toLowerCase() !== name.toLowerCase()) {
    throw new UserError(`${name} is now ${scratch.full_name}. Name that one, if you mean it.`);
  }
  if (!scratch.can_push) {
    throw new UserError(`This token can't push to ${name}. Use one of an admin of it.`);
  }
  // A person is no App and has no installation, and no read that is used here asks for either.
  const api = { ...rest, nodeId: scratch.node_id, appId: 0, installationId: 0 };
  const branch = scratch.default_branch;
  const files = scratch.usage.commits > 0 && (await readPolicyFiles(api, `refs/heads/${branch}`));
  if (!files || files.config === null || files.workflow_blob === null) {
    throw new UserError(
      `${name} has no Proofgate configuration or workflow on ${branch}. In a clone of it, run \`proofgate init\`, commit and push. Install the App on it, too.`,
    );
  }
  const gate = (await configAlone(api, files))?.config?.gate;
  if (gate === undefined) {
    throw new UserError(
      `The configuration of ${name} is not valid. \`proofgate validate\` says why.`,
    );
  }
  if (gate.shadow || gate.auto_merge !== false) {
    throw new UserError(
      `Turn \`gate.shadow\` and \`gate.auto_merge\` off in ${name}: the trial has to ask for each merge itself.`,
    );
  }
  const tip = { sha: files.commit, tree: files.tree };
  return { api, scratch, tip, config_path: files.config.path, gate };
}
