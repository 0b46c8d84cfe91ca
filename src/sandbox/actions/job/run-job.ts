import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { interpolate, interpolateAll } from "../workflow/expressions.js";
import { type Step, UNSUPPORTED_JOB_KEYS } from "../workflow/schema.js";
import { abortAfter, type JobStop, jobStop } from "./abort.js";
import { contextVariables, machineEnvironment } from "./environment.js";
import { type JobOrder, type JobState, jobStatus, scopeOf } from "./job-state.js";
import { JobLog } from "./log.js";
import { addStepRecord, messageOf, type Result, type StepRecord } from "./records.js";
import { runStep } from "./run-step.js";
import { createWorkspace, type Workspace } from "./workspace.js";

const SYSTEMS: Partial<Record<NodeJS.Platform, string>> = { darwin: "macOS", win32: "Windows" };

/** Runs a job's steps on this machine, in a folder of its own that is then removed. */
export async function runJob(order: JobOrder): Promise<Result> {
  const log = new JobLog();
  const tokens = [order.token, order.runtimeEnv.ACTIONS_RUNTIME_TOKEN ?? ""];
  for (const secret of [...tokens, ...Object.values(order.secrets)]) {
    log.addMask(secret);
  }
  const setUp = beginStep("Set up job", order, log);
  const unsupported = UNSUPPORTED_JOB_KEYS.find((key) => order.job[key] !== undefined);
  if (unsupported !== undefined) {
    throw new Error(`The sandbox cannot run a job that has '${unsupported}'.`);
  }
  log.write("output", "This job runs on the sandbox's own machine, with no isolation.");

  const workspace = await createWorkspace();
  const stop = jobStop(order.cancelled, order.killed);
  const releases = [stop.release];
  try {
    const state = await initialState(order, workspace, log, stop);
    releases.push(
      abortAfter(stop.cancel, interpolate(order.job["timeout-minutes"], scopeOf(state)), "job"),
    );
    endStep(setUp, "success", order);
    for (const step of order.job.steps) {
      const record = beginStep(defaultName(step), order, log);
      endStep(record, await runStep(step, record, state), order);
      state.failed ||= record.conclusion === "failure";
    }
    if (
      state.cancelled.aborted &&
      !order.record.steps.some((step) => step.conclusion === "cancelled")
    ) {
      // It came between two steps, so no step has told of it.
      endStep(beginStep("Complete job", order, log), "cancelled", order);
      log.write("error", messageOf(state.cancelled.reason));
    }
    order.record.outputs = interpolateAll(order.job.outputs, scopeOf(state));
    return jobStatus(state);
  } finally {
    for (const release of releases) {
      release();
    }
    await workspace.remove();
  }
}

async function initialState(
  order: JobOrder,
  workspace: Workspace,
  log: JobLog,
  stop: JobStop,
): Promise<JobState> {
  const github = {
    ...order.contexts.github,
    job: order.record.key,
    token: order.token,
    workspace: workspace.path,
    event_path: join(workspace.temp, "event.json"),
  };
  await writeFile(github.event_path, JSON.stringify(github.event));
  const runner = {
    name: "sandbox",
    os: SYSTEMS[process.platform] ?? "Linux",
    arch: process.arch.toUpperCase(),
    environment: "self-hosted",
    temp: workspace.temp,
    tool_cache: join(workspace.temp, "tools"),
  };
  const secrets = { ...order.secrets, GITHUB_TOKEN: order.token };
  const contexts = { ...order.contexts, github, runner, secrets, strategy: {}, matrix: null };
  const baseEnv = {
    ...machineEnvironment(),
    ...contextVariables("GITHUB", github),
    ...contextVariables("RUNNER", runner),
    RUNNER_TRACKING_ID: workspace.trackingId,
    GITHUB_ACTIONS: "true",
    CI: "true",
  };
  const env = interpolateAll({ ...order.workflow.env, ...order.job.env }, { contexts });
  return {
    order,
    workspace,
    log,
    cancelled: stop.cancel.signal,
    killed: stop.kill.signal,
    failed: false,
    contexts,
    baseEnv,
    env,
    paths: [],
    steps: {},
  };
}

function defaultName(step: Step): string {
  return `Run ${step.uses ?? String(step.run).trim().split("\n")[0]}`;
}

function beginStep(name: string, order: JobOrder, log: JobLog): StepRecord {
  const record = addStepRecord(order.record, name, order.now());
  log.beginStep(record.log);
  return record;
}

function endStep(record: StepRecord, conclusion: Result, order: JobOrder): void {
  record.conclusion = conclusion;
  record.completed_at = order.now();
}
