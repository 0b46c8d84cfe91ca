import { existsSync } from "node:fs";
import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import * as core from "@actions/core";
import { context } from "@actions/github";
import { artifactName, decodePlan, type Plan } from "../src/model/plan.js";
import { messageOf, UserError } from "../src/model/user-error.js";
import { headCommit } from "../src/runner/git.js";
import { loadLocalConfig } from "../src/runner/local-config.js";
import { chooseEndpoints, localPlan } from "../src/runner/local-plan.js";
import { untilInterrupted } from "../src/runner/process/timebox.js";
import { runPlan } from "../src/runner/run.js";
import { handOver } from "./artifact.js";
import { annotate, JobLog } from "./job-log.js";
import { jobSummary } from "./summary.js";

export async function runStep(): Promise<void> {
  const work = folderInput("working-directory");
  const dispatched = core.getInput("plan");
  const plan = dispatched === "" ? await ownPlan(work) : decodePlan(dispatched);
  const attempt = context.runAttempt || 1;
  const options = {
    work,
    trusted: folderInput("trusted-directory"),
    output: await mkdtemp(join(process.env.RUNNER_TEMP || tmpdir(), "proofgate-evidence-")),
    repository: process.env.GITHUB_REPOSITORY ?? "repository",
    attempt,
    env: withoutInputs(process.env),
    listener: new JobLog(),
    keyNames: listInput("keys"),
    guardBundle: fileURLToPath(new URL("proofgate-guard.cjs", import.meta.url)),
  };
  const outcome = await untilInterrupted((signal) => runPlan(plan, { ...options, signal }));

  core.setOutput("status", outcome.status);
  core.setOutput("manifest", outcome.manifestPath);
  // The step's result is the checks' alone, because the App holds it against the manifest.
  await handOver(artifactName(plan.run_id, attempt), outcome).catch((error: unknown) => {
    core.error(`The evidence could not be uploaded: ${messageOf(error)}`);
  });
  await core.summary
    .addRaw(jobSummary(outcome))
    .write()
    .catch((error: unknown) => core.warning(`There is no job summary: ${messageOf(error)}`));
  // A dispatched run belongs to the default branch's commit, so the App annotates the right one.
  if (dispatched === "") {
    annotate(outcome);
  }
  const failed = outcome.endpoints.filter(({ result }) => result.status === "FAIL");
  if (failed.length > 0) {
    core.setFailed(`FAIL: ${failed.map(({ result }) => result.endpoint_id).join(", ")}`);
  }
}

function folderInput(name: string): string {
  const folder = resolve(process.env.GITHUB_WORKSPACE ?? ".", core.getInput(name));
  if (!existsSync(folder)) {
    throw new UserError(`The ${name} ${folder} does not exist. Check it out in an earlier step.`);
  }
  return folder;
}

function listInput(name: string): string[] {
  return core.getInput(name).match(/[^\s,]+/g) ?? [];
}

async function ownPlan(work: string): Promise<Plan> {
  const config = await loadLocalConfig(work, core.warning);
  const ids = listInput("endpoints");
  return localPlan(config, chooseEndpoints(config, ids), await headCommit(work));
}

function withoutInputs(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(env).filter(([name]) => !name.startsWith("INPUT_")));
}
