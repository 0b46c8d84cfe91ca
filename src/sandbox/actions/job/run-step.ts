import { delimiter } from "node:path";
import { holds, interpolate, interpolateAll } from "../workflow/expressions.js";
import type { Step } from "../workflow/schema.js";
import { abortAfter, onAbort } from "./abort.js";
import { runAction } from "./action.js";
import { type CommandFiles, createCommandFiles } from "./command-files.js";
import { type JobState, scopeOf } from "./job-state.js";
import { messageOf, type Result, type StepRecord } from "./records.js";
import { runScript } from "./script.js";
import type { StepContext } from "./step-context.js";

const MAX_SUMMARY_BYTES = 1024 * 1024;

export async function runStep(step: Step, record: StepRecord, state: JobState): Promise<Result> {
  const outputs: Record<string, string> = {};
  const cancelledBefore = state.cancelled.aborted;
  let outcome: Result = "skipped";
  let tolerated = false;
  try {
    record.name = state.log.mask(interpolate(step.name, scopeOf(state))) || record.name;
    if (!state.killed.aborted && holds(step.if, scopeOf(state))) {
      tolerated = interpolate(step["continue-on-error"], scopeOf(state)) === "true";
      const files = await createCommandFiles(state.workspace.temp);
      try {
        await execute(step, files, state);
      } finally {
        Object.assign(outputs, await takeCommands(files, record, state));
      }
      outcome = "success";
    }
  } catch (error) {
    state.log.write("error", messageOf(error));
    const interrupted = state.killed.aborted || state.cancelled.aborted !== cancelledBefore;
    outcome = interrupted ? "cancelled" : "failure";
  }
  const conclusion = outcome === "failure" && tolerated ? "success" : outcome;
  if (step.id !== undefined) {
    state.steps[step.id] = { outputs, outcome, conclusion };
  }
  return conclusion;
}

async function execute(step: Step, files: CommandFiles, state: JobState): Promise<void> {
  const { order, cancelled, killed } = state;
  const stop = new AbortController();
  const context = stepContext(step, files, state, stop.signal);
  const releases = [
    abortAfter(stop, interpolate(step["timeout-minutes"], context.scope), "step"),
    onAbort(killed, () => stop.abort(killed.reason)),
    // GitHub evaluates a running step's condition again, so `always()` outlives a cancellation.
    onAbort(cancelled, () => {
      if (!survivesCancellation(step, state)) {
        stop.abort(cancelled.reason);
      }
    }),
  ];
  try {
    if (step.uses === undefined) {
      await runScript(step, { ...order.workflow.defaults.run, ...order.job.defaults.run }, context);
    } else {
      await runAction(step.uses, step.with, context);
    }
  } finally {
    for (const release of releases) {
      release();
    }
  }
}

function survivesCancellation(step: Step, state: JobState): boolean {
  try {
    return holds(step.if, scopeOf(state));
  } catch {
    return false;
  }
}

function stepContext(
  step: Step,
  files: CommandFiles,
  state: JobState,
  signal: AbortSignal,
): StepContext {
  const { order, workspace, log } = state;
  const env = { ...state.env, ...interpolateAll(step.env, scopeOf(state)) };
  const variables = { ...state.baseEnv, ...env, ...files.env };
  return {
    workspace: workspace.path,
    temp: workspace.temp,
    repository: order.repository,
    token: order.token,
    runtimeEnv: order.runtimeEnv,
    keepArtifact: order.keepArtifact,
    scope: scopeOf(state, env),
    log,
    process: {
      cwd: workspace.path,
      env: { ...variables, PATH: [...state.paths, variables.PATH].join(delimiter) },
      signal,
      onLine: (line) => log.readOutput(line),
    },
  };
}

/** Applies what the step wrote to its command files, and returns its outputs. */
async function takeCommands(
  files: CommandFiles,
  record: StepRecord,
  state: JobState,
): Promise<Record<string, string>> {
  const { outputs, env, paths, summary } = await files.read();
  Object.assign(state.env, env);
  state.paths.unshift(...paths.reverse());
  if (Buffer.byteLength(summary) > MAX_SUMMARY_BYTES) {
    state.log.write("error", "The step's summary is over 1 MiB, and was dropped.");
  } else {
    record.summary = state.log.mask(summary);
  }
  return outputs;
}
