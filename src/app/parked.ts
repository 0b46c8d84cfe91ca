import { readCommitChecks } from "../github/read/checks.js";
import { errorOutput } from "../markdown/gate/check-output.js";
import { secretsSchema } from "../model/config/gate.js";
import { redact } from "../model/secrets.js";
import { type Subject, subjectName } from "../model/subject.js";
import { messageOf } from "../model/user-error.js";
import { missing } from "../rules/runs/verify.js";
import { findGroup } from "../store/gate/merge-groups.js";
import { findPull } from "../store/gate/pulls.js";
import { publishUnpassed } from "./gate/check.js";
import { scopeOf } from "./reconcile.js";
import { giveUp, withRun } from "./runs/dispatch.js";
import { type Scope, threadIn } from "./scope.js";
import type { Services } from "./services.js";

/** A job that keeps failing must not leave its check passed, or waiting. */
export async function reportParked(
  services: Services,
  subject: Subject,
  error: unknown,
): Promise<void> {
  const scope = await scopeOf(services, subject);
  if (scope === null) {
    return;
  }
  const cause = redact(messageOf(error), secretsSchema.parse({}));
  if (subject.kind === "run") {
    const fault = missing(`Proofgate could not fetch the run's result: ${cause}`);
    await withRun(scope, subject.id, async (run) => {
      if (run.state !== "finished") {
        await giveUp(scope, run, fault);
      }
    });
    return;
  }
  const check = await checkOf(scope, subject);
  if (check?.check_name) {
    const { head: commit, check_name: name, url: details_url } = check;
    // The read may be the very thing that fails. Without it, each sweep would add a check run.
    const checks = await readCommitChecks(scope.api, commit).catch(() => ({ commit, own: [] }));
    const place = { name, subject: subjectName(subject), details_url, checks };
    await publishUnpassed(scope, place, errorOutput(cause));
  }
}

async function checkOf(
  scope: Scope,
  { kind, id, repository_id }: Subject,
): Promise<{ head: string; check_name: string | null; url: string | null } | null> {
  if (kind === "pull") {
    return findPull(scope.db, threadIn(scope, Number(id)));
  }
  const group = kind === "group" ? await findGroup(scope.db, { repository_id, head: id }) : null;
  return group && { ...group, url: null };
}
