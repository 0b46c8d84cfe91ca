import { createJobChecks } from "../../domain/checks.js";
import type { Hub } from "../../hub.js";
import { type Run, refName } from "./run.js";

/** Each run is a suite of its own on the dispatched ref's commit, and each job a check run in it. */
export function hangJobsOnCommit(hub: Hub, run: Run): void {
  const [attempt] = run.attempts;
  const suite = {
    id: run.checkSuiteId,
    sha: run.sha,
    branch: refName(run),
    workflowPath: run.workflow.path,
    createdAt: run.createdAt,
  };
  const jobs = attempt.jobs.map(({ name, conclusion }) => ({
    name,
    conclusion: conclusion ?? "cancelled",
  }));
  createJobChecks({ hub, repo: run.repo, actor: attempt.triggeredBy }, suite, jobs);
}
