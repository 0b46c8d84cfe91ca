import { html } from "hono/html";
import { latestCheckRuns, latestStatuses } from "../domain/check-results.js";
import { requestAction, rerequestRun } from "../domain/checks.js";
import { requiredChecks } from "../domain/protection.js";
import { found } from "../errors.js";
import { type Call, numberParam } from "../http/context.js";
import type { Scope } from "../hub.js";
import type { Annotation, CheckRun, Repository } from "../state.js";
import { conversationPath } from "./conversation.js";
import { type Fields, personPicker, refusalNotice } from "./forms.js";
import type { Page } from "./layout.js";
import {
  commitLink,
  conclusionIcon,
  fileUrl,
  type Html,
  icon,
  list,
  markdown,
  pathOf,
  type Tone,
  words,
} from "./parts.js";
import type { Visit } from "./routing.js";

const LEVEL_TONES: Record<Annotation["annotation_level"], Tone> = {
  notice: "plain",
  warning: "wait",
  failure: "bad",
};

function checkPath(repo: Repository, run: CheckRun): string {
  return `${pathOf(repo)}/runs/${run.id}`;
}

function checkRunOf(c: Call, repo: Repository): CheckRun {
  return found(repo.checkRuns.find(({ id }) => id === numberParam(c, "id")));
}

/** A row for each check run and each status on a commit. */
export function checkRows(repo: Repository, sha: string): Html[] {
  const required = (name: string): Html | false =>
    requiredChecks(repo, repo.defaultBranch).some((check) => check.name === name) &&
    html`<span class="tag">Required</span>`;
  const runs = latestCheckRuns(repo, sha).map(
    (run) => html`${conclusionIcon(run.conclusion)}
      <span class="grow"><strong>${run.name}</strong> <span class="muted">${run.output.title ?? words(run.conclusion ?? run.status)}</span></span>
      ${required(run.name)} <a href="${checkPath(repo, run)}">Details</a>`,
  );
  const statuses = latestStatuses(repo, sha).map(
    ({ state, context, description }) => html`${conclusionIcon(state === "pending" ? null : state)}
      <span class="grow"><strong>${context}</strong> <span class="muted">${description}</span></span> ${required(context)}`,
  );
  return [...runs, ...statuses];
}

export function checkRunPage({ c, repo, refusal }: Visit): Page {
  const run = checkRunOf(c, repo);
  const { title, summary, text } = run.output;
  const { sha, app } = run.suite;
  const pulls = [...repo.issues.values()]
    .filter((item) => item.kind === "pull" && item.head.sha === sha)
    .map(
      (pull) =>
        html` · <a href="${conversationPath(repo, pull)}">${pull.title} #${pull.number}</a>`,
    );
  const annotations = run.annotations.map((each) => annotationRow(repo, sha, each));
  const body = html`${refusalNotice(refusal)}
    <h1>${conclusionIcon(run.conclusion)} ${title ?? run.name}</h1>
    <p class="subtitle">Check <strong>${run.name}</strong> by ${app.bot.login}: ${words(run.conclusion ?? run.status)} on ${commitLink(repo, sha)}${pulls}</p>
    ${[summary, text].map((part) => part && html`<section class="box"><div class="body">${markdown(repo, part)}</div></section>`)}
    ${annotations.length > 0 && list("Annotations", annotations, "")}
    ${run.status === "completed" && buttons(repo, run)}`;
  return { title: run.name, tab: "Pull requests", body, live: run.status !== "completed" };
}

function annotationRow(repo: Repository, sha: string, annotation: Annotation): Html {
  const { annotation_level: level, path, start_line: line, title, message } = annotation;
  return html`${icon(LEVEL_TONES[level], level)}
    <div class="grow">
      <a href="${fileUrl(repo, sha, path)}#L${line}">${path}:${line}</a> <strong>${title}</strong>
      <div class="verbatim">${message}</div>
    </div>`;
}

function buttons(repo: Repository, run: CheckRun): Html {
  const actions = run.actions.map(
    ({ identifier, label, description }) =>
      html`<button class="quiet" name="action" value="${identifier}" title="${description}">${label}</button>`,
  );
  return html`<form class="row" method="post">${personPicker(repo)} ${actions} <button class="quiet">Re-run</button></form>`;
}

export function submitToCheckRun(scope: Scope, { action }: Fields, c: Call): string {
  const run = checkRunOf(c, scope.repo);
  if (action === undefined) {
    rerequestRun(scope, run);
  } else {
    requestAction(scope, run, action);
  }
  // The App answers with a new check run, which the commit's page lists.
  return `${pathOf(scope.repo)}/commit/${run.suite.sha}`;
}
