import { basename } from "node:path";
import { dump } from "js-yaml";
import {
  botComments,
  hasPinned,
  pushListedAt,
  type SeenCheck,
} from "../../../github/doctor/live/read.js";
import {
  commitFiles,
  moveBranch,
  openIssue,
  openPull,
  requireCheck,
  tryBadDispatches,
} from "../../../github/doctor/live/write.js";
import { readRulesetChecks } from "../../../github/doctor/repository.js";
import { downloadArtifact, listArtifacts, listDispatchedRuns } from "../../../github/read/runs.js";
import { createBranch } from "../../../github/write/commits.js";
import { WORKFLOW_PATH } from "../../../model/config/paths.js";
import { LIMITS } from "../../../model/limits.js";
import { artifactName, runIdOf } from "../../../model/plan.js";
import type { WorkflowRun } from "../../../model/run.js";
import { UserError } from "../../../model/user-error.js";
import { awaitApp, awaitCheck, checkOf, headOf, poll, type Trial } from "./trial.js";

const FILE = "proofgate-doctor.txt";
const PURPOSE = "`proofgate doctor --live` made this, and clears it away.";
/** The reason codes that speak of evidence. */
const UNPROVEN = /\b(?:evidence|endpoint)_[a-z]+/;

export async function openUnit(trial: Trial): Promise<string> {
  const { api, names } = trial;
  const body = [
    PURPOSE,
    `Objective: ${FILE} has a line that says pass`,
    `Next pointer: Edit ${FILE}`,
    `May change:\n\n- \`${FILE}\``,
  ].join("\n\n");
  trial.begun.add("unit");
  trial.unit = await openIssue(api, { title: names.unit, body, labels: ["unit:case"] });
  const { number } = trial.unit;
  await awaitApp(trial, "put its card on the unit", async () => {
    const comments = await botComments(api, number);
    return comments.find((comment) => comment.includes("<!-- proofgate -->")) ?? null;
  });
  return `The App put its card on the unit #${number}.`;
}

/** The pull request goes into a branch of the trial's own, which brings its own endpoint. */
export async function openChange(trial: Trial): Promise<string> {
  const { api, names, seen } = trial;
  const endpoint = { endpoint_id: names.tag, check_method: `grep -qx pass ${FILE}` };
  const project = {
    project_id: names.tag,
    vac_chains: [{ vac_id: "trial", endpoints: [endpoint] }],
  };
  const base = await commitFiles(api, trial.tip, {
    [trial.config_path]: dump({ version: 1, projects: [project] }),
    [FILE]: "pass\n",
  });
  trial.heads.push(await commitFiles(api, base, { [FILE]: "fail\n" }));
  trial.begun.add("branches");
  await createBranch(api, names.base, base.sha);
  await createBranch(api, names.head, headOf(trial).sha);

  const body = `${PURPOSE}\n\nUnit: #${trial.unit?.number}`;
  trial.begun.add("pull");
  trial.pull = await openPull(api, { title: names.pull, body, head: names.head, base: names.base });
  const { app } = await awaitCheck(trial, "put its check on the pull request", () => true);

  trial.begun.add("ruleset");
  const wanted = { name: names.tag, branch: names.base, check: names.check, appId: app.id };
  const answer = await requireCheck(api, wanted);
  if (answer.status !== 201) {
    trial.begun.delete("ruleset");
  }
  seen.ruleset = {
    answer,
    app_id: app.id,
    sources: answer.status === 201 ? await sources(trial) : [],
  };
  return `The App put its check on the pull request #${trial.pull.number}.`;
}

async function sources({ api, names }: Trial): Promise<(number | null)[]> {
  const rules = await readRulesetChecks(api, names.base);
  const required = rules === "unavailable" ? [] : rules;
  return required.filter(({ name }) => name === names.check).map(({ app_id }) => app_id);
}

export async function failEvidence(trial: Trial): Promise<string> {
  const check = await awaitVerdict(trial);
  await observeRun(trial, check);
  if (check.conclusion !== "failure" || !check.output.summary?.includes("endpoint_failed")) {
    throw unexpected("Its endpoint should have failed", check);
  }
  return "The workflow ran, the endpoint failed, and so did the check.";
}

export async function passEvidence(trial: Trial): Promise<string> {
  const { api, names, seen } = trial;
  const head = await commitFiles(api, headOf(trial), { [FILE]: "pass\nmended\n" });
  const made_at = await moveBranch(api, names.head, head);
  trial.heads.push(head);
  await awaitCheck(trial, "put its check on the second commit", () => true);
  const check = await awaitVerdict(trial);
  seen.push = { made_at, listed_at: await pushListedAt(api, names.head, head.sha) };
  if (check.conclusion === "failure" || UNPROVEN.test(check.output.summary ?? "")) {
    throw unexpected("Its endpoint should have passed", check);
  }
  return "After a second commit, the endpoint passed.";
}

async function awaitVerdict(trial: Trial): Promise<SeenCheck> {
  const check = await poll(trial, "run", async () => {
    const newest = await checkOf(trial);
    return newest?.conclusion ? newest : null;
  });
  if (check === null) {
    throw new UserError(
      `The check got no verdict in time. See whether a run waits for a runner at ${trial.scratch.url}/actions, or raise --timeout.`,
    );
  }
  return check;
}

function unexpected(hope: string, { conclusion, output }: SeenCheck): UserError {
  return new UserError(`${hope}, and the check ended as ${conclusion}: ${output.title}`);
}

/** In a scratch repository, only the App dispatches the workflow. */
async function observeRun(trial: Trial, { app }: SeenCheck): Promise<void> {
  const { api, names, scratch, seen } = trial;
  const { default_branch } = scratch;
  const runs = await listDispatchedRuns(api, trial.unit?.created_at ?? "");
  const found = runs.find(
    ({ conclusion, path }) => conclusion && path.includes(basename(WORKFLOW_PATH)),
  );
  if (found !== undefined) {
    seen.run = { found, app_login: `${app.slug}[bot]`, default_branch };
    await observeArtifact(trial, found);
  }
  seen.bad_dispatches = await tryBadDispatches(api, default_branch, names.tag);
  seen.has_pinned = await hasPinned(api, app.slug);
}

async function observeArtifact({ api, seen }: Trial, run: WorkflowRun): Promise<void> {
  const name = artifactName(runIdOf(run.name) ?? "", run.attempt);
  const [artifact] = await listArtifacts(api, run.id, name);
  const download =
    artifact && (await downloadArtifact(api, artifact.id, LIMITS.artifactZippedBytes));
  if (artifact && download?.kind === "zip") {
    seen.artifact = { stated: artifact.digest, downloaded: download.digest };
  }
}
