import { codeOwnersNotices, invalidConfigNotice } from "../../markdown/notices.js";
import { codeownersProblems, parseCodeowners } from "../../model/codeowners.js";
import { activeEndpoints, adoptedCheckOf } from "../../model/config/lookup.js";
import type { Policy } from "../../model/gate/facts.js";
import type { DefaultBranch, PolicyFiles } from "../../model/repository.js";
import { decodeLeniently } from "../../model/text.js";
import { defaultPolicy } from "../../rules/gate/default-policy.js";
import { watchChecks } from "../../store/gate/repositories.js";
import type { Scope } from "../scope.js";
import { type ConfigInForce, configAt } from "./config.js";
import { blobStart } from "./files.js";

/** GitHub ignores a CODEOWNERS file that is larger. */
const CODEOWNERS_BYTES = 3 * 1024 * 1024;

/** A branch that changes go into, with the policy that judges them. */
export interface Target extends PolicyFiles {
  name: string;
  default_branch: DefaultBranch;
  in_force: ConfigInForce;
  policy: Policy;
  /** Markdown about a broken configuration or CODEOWNERS, for the evidence comment. */
  notices: string[];
}

/** Endpoints and code owners come from the branch itself, and all else from the default branch. */
export async function targetOf(
  scope: Scope,
  branch: PolicyFiles & { name: string },
  defaultBranch: DefaultBranch,
  inForce: ConfigInForce,
): Promise<Target> {
  const { config, errors } = inForce;
  const notices = errors.length > 0 ? [invalidConfigNotice(defaultBranch.name, inForce)] : [];
  const policy = defaultPolicy();
  const codeOwners = await codeOwnersText(scope, branch);
  policy.code_owners = parseCodeowners(codeOwners);
  notices.push(...codeOwnersNotices(branch.name, codeownersProblems(codeOwners)));

  if (config !== null) {
    const own = branch.name === defaultBranch.name ? inForce : await configAt(scope, branch);
    if (own !== null && own !== inForce && own.errors.length > 0) {
      notices.push(invalidConfigNotice(branch.name, { config, errors: own.errors }));
    }
    policy.gate = config.gate;
    policy.secrets = config.secrets;
    // A broken file must not free a branch from its checks; having no file at all does.
    policy.endpoints = own === null ? [] : activeEndpoints(own.config ?? config);
    await watchWhatMatters(scope, policy);
  }
  return { ...branch, default_branch: defaultBranch, in_force: inForce, policy, notices };
}

async function codeOwnersText(scope: Scope, files: PolicyFiles): Promise<string> {
  if (files.code_owners_blob === null) {
    return "";
  }
  const bytes = await blobStart(scope, files.code_owners_blob, CODEOWNERS_BYTES);
  // A file that was cut off must stay too large, and UTF-16 would shrink by half.
  return bytes.length > CODEOWNERS_BYTES ? bytes.toString("latin1") : decodeLeniently(bytes);
}

/** Lets intake drop the events of every other check without a call. */
async function watchWhatMatters(scope: Scope, policy: Policy): Promise<void> {
  const adopted = policy.endpoints.flatMap((target) => adoptedCheckOf(target)?.github_check ?? []);
  const names = policy.gate.auto_merge === false ? adopted : ["*"];
  if (names.some((name) => !scope.repository.watched_checks.includes(name))) {
    await watchChecks(scope.db, scope.repository.id, names);
  }
}
