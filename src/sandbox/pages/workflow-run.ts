import { html } from "hono/html";
import { actionsOf } from "../actions/actions.js";
import type { JobRecord, StepRecord } from "../actions/job/records.js";
import { cancelRun, rerun } from "../actions/operations.js";
import { type Attempt, type Run, refName, runPath } from "../actions/runs/run.js";
import { ApiError, found } from "../errors.js";
import { type Call, numberParam } from "../http/context.js";
import type { Hub, Scope } from "../hub.js";
import type { Repository } from "../state.js";
import { type Fields, personPicker, refusalNotice } from "./forms.js";
import type { Page } from "./layout.js";
import {
  commitLink,
  conclusionIcon,
  count,
  fileUrl,
  type Html,
  list,
  markdown,
  notice,
  time,
  words,
} from "./parts.js";
import type { Redirect, Visit } from "./routing.js";

function runOf(c: Call, repo: Repository): Run {
  return found(actionsOf(c.get("hub")).findRun(repo, numberParam(c, "run")));
}

/** The attempt that the address names, by its number or by one of its jobs, or else the newest. */
function attemptOf(c: Call, run: Run): Attempt {
  const { attempt, job } = c.req.param();
  return found(
    run.attempts
      .filter(({ number }) => attempt === undefined || String(number) === attempt)
      .find(({ jobs }) => job === undefined || jobs.some(({ id }) => String(id) === job)),
  );
}

export function runRow(run: Run): Html {
  return html`${conclusionIcon(run.attempts[0].conclusion)}
    <span class="grow"><a class="title" href="${runPath(run)}">${run.title}</a>
      <span class="muted">#${run.number} by ${run.actor.account.login}</span></span>
    <span class="muted">${time(run.createdAt)}</span>`;
}

export function runPage({ c, hub, repo, refusal }: Visit): Page {
  const run = runOf(c, repo);
  const attempt = attemptOf(c, run);
  const others = run.attempts
    .filter((other) => other !== attempt)
    .map(
      ({ number }) => html` · <a href="${runPath(run)}/attempts/${number}">attempt ${number}</a>`,
    );
  const running = run.attempts[0].status !== "completed";
  const body = html`${refusalNotice(refusal)}
    <h1>${conclusionIcon(attempt.conclusion)} ${run.title} <span class="muted">#${run.number}</span></h1>
    <p class="subtitle">
      Attempt ${attempt.number}: <strong>${words(attempt.conclusion ?? attempt.status)}</strong> ·
      ${attempt.triggeredBy.account.login} started <a href="${fileUrl(repo, run.sha, run.workflow.path)}">${run.workflow.name}</a>
      on <code>${refName(run)}</code> ${commitLink(repo, run.sha)} ${time(attempt.startedAt)}${others}
    </p>
    ${attempt.notes.map((note) => notice("bad", note))}
    ${attempt.jobs.map((job) => html`${summaryBox(repo, job)} ${jobBox(job)}`)}
    ${list("Artifacts", artifactRows(hub, run), "This run has left no artifacts.")}
    <form class="row" method="post" action="${runPath(run)}">
      ${personPicker(repo, refusal)}
      <button class="quiet" name="do" value="${running ? "cancel" : "rerun"}">${running ? "Cancel run" : "Re-run all jobs"}</button>
    </form>`;
  return { title: run.title, tab: "Actions", body, live: running };
}

function summaryBox(repo: Repository, job: JobRecord): Html | null {
  const summary = job.steps
    .map((step) => step.summary)
    .join("\n\n")
    .trim();
  if (summary === "") {
    return null;
  }
  return html`<section class="box">
    <header><strong>${job.name} summary</strong></header>
    <div class="body">${markdown(repo, summary)}</div>
  </section>`;
}

function jobBox(job: JobRecord): Html {
  return html`<section class="box">
    <header>${conclusionIcon(job.conclusion)} <strong>${job.name}</strong> <span class="muted">${words(job.conclusion ?? job.status)}</span></header>
    ${job.steps.map(stepView)}
  </section>`;
}

function stepView({ name, conclusion, log, started_at, completed_at }: StepRecord): Html {
  const took = completed_at && `${(Date.parse(completed_at) - Date.parse(started_at)) / 1000}s`;
  return html`<details ${conclusion !== "success" && conclusion !== "skipped" && "open"}>
    <summary class="row step">${conclusionIcon(conclusion)} <span class="grow">${name}</span> <span class="muted">${took}</span></summary>
    <div class="lines">${log.map(({ kind, text }) => html`<div class="${kind}">${text}</div>`)}</div>
  </details>`;
}

function artifactRows(hub: Hub, run: Run): Html[] {
  const { artifacts } = actionsOf(hub);
  return artifacts.ofRun(run).map((artifact) => {
    const name = artifacts.isExpired(artifact)
      ? `${artifact.name} (expired)`
      : html`<a href="${runPath(run)}/artifacts/${artifact.id}">${artifact.name}</a>`;
    return html`<span class="grow">${name}</span> <span class="muted">${count(artifact.bytes.length, "byte")}</span>`;
  });
}

export function submitToRun(scope: Scope, fields: Fields, c: Call): string {
  const run = runOf(c, scope.repo);
  if (fields.do === "cancel") {
    cancelRun(scope, run, false);
  } else {
    rerun(scope, run);
  }
  return runPath(run);
}

export function downloadArtifact({ c, hub, repo }: Visit): Redirect {
  const { artifacts } = actionsOf(hub);
  const id = numberParam(c, "artifact");
  const artifact = found(artifacts.ofRun(runOf(c, repo)).find((each) => each.id === id));
  if (artifacts.isExpired(artifact)) {
    throw new ApiError(410, "This artifact has expired.");
  }
  return { location: artifacts.downloadPath(artifact) };
}
