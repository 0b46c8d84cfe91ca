import { html } from "hono/html";
import type { JobView, OperationsView } from "../../../app/views/operations.js";
import { listOf } from "../../../rules/gate/words.js";
import { counted } from "../../../rules/status/wording.js";
import type { Html } from "../../page.js";
import type { Page } from "../layout.js";
import { card, empty, rows, tiles, unlisted } from "../parts/blocks.js";
import { pill } from "../parts/pill.js";
import { logBlock } from "../parts/result.js";
import { table } from "../parts/table.js";
import { clockTime, subjectLabel } from "../parts/text.js";

interface Operator {
  mayRetry(job: JobView): boolean;
  csrf: Html;
}

export function operationsPage(view: OperationsView, operator: Operator): Page {
  const { counts, parked, queue, rate_limits } = view;
  const waiting = queue.map((job) => [
    nameOf(job),
    pill(job.state, job.state === "waiting" ? "plain" : undefined),
    job.attempts,
    job.last_error ?? "–",
  ]);
  const limits = rate_limits.map(({ repositories, until }) => [
    listOf(repositories),
    clockTime(until),
  ]);
  const inQueue = counts.waiting + counts.running + counts.retrying;
  return {
    title: "Operations",
    tab: "operations",
    lead: "The App's own work, for the repositories that you can read.",
    content: html`${tiles([
      ["Parked", counts.parked, "bad"],
      ["Retrying", counts.retrying, "warn"],
      ["Running", counts.running, "busy"],
      ["Waiting", counts.waiting, "busy"],
    ])}
    ${card(
      "Parked jobs",
      parked.length === 0
        ? empty("None. A job that keeps failing is parked here, with its error.")
        : rows(parked.map((job) => parkedItem(job, operator))),
      unlisted(counts.parked - parked.length),
    )}
    ${card(
      "Queue",
      queue.length === 0
        ? empty("Nothing is waiting: the App has caught up.")
        : table("Queue", ["Job", "State", "Attempts", "Last error"], waiting),
      unlisted(inQueue - queue.length),
    )}
    ${card(
      "Rate limits",
      limits.length === 0
        ? empty("No work is held back by GitHub's rate limit.")
        : table("Rate limits", ["Repositories", "Work resumes"], limits),
    )}`,
  };
}

function nameOf({ repository, subject }: JobView): string {
  return `${repository ?? "The App"}: ${subjectLabel(subject)}`;
}

function parkedItem(job: JobView, { mayRetry, csrf }: Operator): Html {
  const retry = html`<form method="post" action="/operations/retry">
    ${csrf}<button name="key" value="${job.key}" aria-label="Retry ${nameOf(job)}">Retry</button>
  </form>`;
  return html`<div class="line">
      ${pill("parked")}<h3>${nameOf(job)}</h3><small>after ${counted(job.attempts, "attempt")}</small>
    </div>
    ${logBlock(job.last_error)}
    ${mayRetry(job) ? retry : html`<small>Someone who may operate this repository can retry it.</small>`}`;
}
