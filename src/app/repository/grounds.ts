import { activeEndpoints } from "../../model/config/lookup.js";
import { digestOf } from "../../model/digest.js";
import type { DefaultBranch } from "../../model/repository.js";
import { type Subject, subjectIn } from "../../model/subject.js";
import { openPulls } from "../../store/gate/pulls.js";
import { updateRepository } from "../../store/gate/repositories.js";
import { openUnits } from "../../store/gate/threads.js";
import { enqueue } from "../../store/queue/enqueue.js";
import type { Watched } from "../packets/automatic.js";
import type { ConfigInForce } from "../policy/config.js";
import { pinnedFilesAt } from "../runs/keys.js";
import type { Scope } from "../scope.js";

/** Of all on the default branch that a verdict or a card rests on, its evidence aside. */
async function digestOfPolicy(
  scope: Scope,
  branch: DefaultBranch,
  inForce: ConfigInForce,
): Promise<string> {
  const pins: (string | null)[] = [];
  for (const { endpoint } of inForce.config ? activeEndpoints(inForce.config) : []) {
    pins.push(await pinnedFilesAt(scope, branch.commit, endpoint.pin));
  }
  const { name, workflow_blob, code_owners_blob } = branch;
  return digestOf({ name, workflow_blob, code_owners_blob, inForce, pins });
}

/** Verdicts rest on all of it. Cards rest on the configuration, and the frontier wakes them for the rest. */
export async function wakeOnNewGrounds(
  scope: Scope,
  branch: DefaultBranch,
  inForce: ConfigInForce,
  endpoints: readonly Watched[],
): Promise<void> {
  const { db, repository } = scope;
  const statuses = endpoints.map(({ target, status }) => [target.endpoint.endpoint_id, status]);
  const policy = await digestOfPolicy(scope, branch, inForce);
  const ofConfig = digestOf(inForce.config);
  const policy_digest = `${ofConfig} ${digestOf({ policy, statuses })}`;
  if (policy_digest === repository.policy_digest) {
    return;
  }
  const isSameConfig = repository.policy_digest?.startsWith(ofConfig);
  const units = isSameConfig ? [] : await openUnits(db, repository.id);
  await enqueue(db, [
    ...(await pullSubjects(scope)),
    ...units.map((number) => subjectIn(repository, "issue", number)),
  ]);
  await updateRepository(db, repository.id, { policy_digest });
}

export async function pullSubjects({ db, repository }: Scope): Promise<Subject[]> {
  const pulls = await openPulls(db, repository.id);
  return pulls.map(({ number }) => subjectIn(repository, "pull", number));
}
