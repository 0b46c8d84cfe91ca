import { reading } from "../../access.js";
import { found } from "../../errors.js";
import { type Call, enter, numberParam, param, type Server } from "../../http/context.js";
import { pageOf } from "../../http/paging.js";
import type { Hub, Scope } from "../../hub.js";
import { ACTIONS } from "../../rest/routes.js";
import { actionsOf } from "../actions.js";
import { cancelRun, rerun } from "../operations.js";
import type { Attempt, Run } from "../runs/run.js";
import { findWorkflow } from "../workflows.js";
import { jobJson, runJson } from "./json.js";
import { filterRuns } from "./run-filters.js";

const RUN = `${ACTIONS}/runs/:run`;

export function enterRun(c: Call): { scope: Scope; run: Run } {
  const scope = enter(c, reading("actions"));
  return { scope, run: found(actionsOf(scope.hub).findRun(scope.repo, numberParam(c, "run"))) };
}

function attemptOf(c: Call, run: Run): Attempt {
  return found(run.attempts.find(({ number }) => number === numberParam(c, "attempt")));
}

function runList(c: Call, hub: Hub, runs: Run[]): Response {
  const matching = filterRuns(runs, c.req.query());
  return c.json({
    total_count: matching.length,
    workflow_runs: pageOf(c, matching).map((run) => runJson(hub, run, run.attempts[0])),
  });
}

function jobList(c: Call, hub: Hub, run: Run, attempts: Attempt[]): Response {
  const jobs = attempts.flatMap((attempt) =>
    attempt.jobs.map((job) => jobJson(hub, run, attempt, job)),
  );
  return c.json({ total_count: jobs.length, jobs: pageOf(c, jobs) });
}

export function mountRuns(server: Server): void {
  server.get(`${ACTIONS}/runs`, (c) => {
    const { hub, repo } = enter(c, reading("actions"));
    return runList(c, hub, actionsOf(hub).runs(repo));
  });

  server.get(`${ACTIONS}/workflows/:workflow/runs`, (c) => {
    const scope = enter(c, reading("actions"));
    const { id } = found(findWorkflow(scope, param(c, "workflow")));
    const runs = actionsOf(scope.hub).runs(scope.repo);
    return runList(
      c,
      scope.hub,
      runs.filter((run) => run.workflow.id === id),
    );
  });

  server.get(RUN, (c) => {
    const { scope, run } = enterRun(c);
    return c.json(runJson(scope.hub, run, run.attempts[0]));
  });

  server.get(`${RUN}/attempts/:attempt`, (c) => {
    const { scope, run } = enterRun(c);
    return c.json(runJson(scope.hub, run, attemptOf(c, run)));
  });

  server.get(`${RUN}/jobs`, (c) => {
    const { scope, run } = enterRun(c);
    const attempts = c.req.query("filter") === "all" ? run.attempts : [run.attempts[0]];
    return jobList(c, scope.hub, run, attempts);
  });

  server.get(`${RUN}/attempts/:attempt/jobs`, (c) => {
    const { scope, run } = enterRun(c);
    return jobList(c, scope.hub, run, [attemptOf(c, run)]);
  });

  server.get(`${ACTIONS}/jobs/:job`, (c) => {
    const { hub, repo } = enter(c, reading("actions"));
    const id = numberParam(c, "job");
    const [json] = actionsOf(hub)
      .runs(repo)
      .flatMap((run) =>
        run.attempts.flatMap((attempt) =>
          attempt.jobs.filter((job) => job.id === id).map((job) => jobJson(hub, run, attempt, job)),
        ),
      );
    return c.json(found(json));
  });

  server.post(`${RUN}/rerun`, (c) => {
    const { scope, run } = enterRun(c);
    rerun(scope, run);
    return c.json({}, 201);
  });

  for (const verb of ["cancel", "force-cancel"]) {
    server.post(`${RUN}/${verb}`, (c) => {
      const { scope, run } = enterRun(c);
      cancelRun(scope, run, verb === "force-cancel");
      return c.json({}, 202);
    });
  }
}
