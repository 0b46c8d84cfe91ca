import { html } from "hono/html";
import type { RunSummary } from "../../../app/views/runs.js";
import { listOf } from "../../../rules/gate/words.js";
import { timeSpan } from "../../../rules/status/wording.js";
import type { Page } from "../layout.js";
import { card, empty } from "../parts/blocks.js";
import { pill } from "../parts/pill.js";
import { table } from "../parts/table.js";
import { type Content, commit, link, relativeTime, subjectLabel } from "../parts/text.js";
import { pathIn, withQuery } from "../paths.js";

interface RunList {
  runs: RunSummary[];
  subject: string | undefined;
  pages: Content;
}

export function runWord({ state, status }: RunSummary): string {
  return state === "finished" ? (status ?? state) : state;
}

export function runsPage({ runs, subject, pages }: RunList, repository: string, now: string): Page {
  const all = pathIn(repository, "runs");
  const cells = runs.map((run) => [
    pill(runWord(run)),
    [
      link(run.operator, pathIn(repository, "runs", run.run_id)),
      html`<p><small>${listOf(run.endpoint_ids)}</small></p>`,
    ],
    link(subjectLabel(run.subject), withQuery(all, { subject: run.subject })),
    commit(run.commit),
    run.duration_ms === null ? "–" : timeSpan(run.duration_ms),
    relativeTime(run.created_at, now),
  ]);
  const advice =
    "No run yet. One starts when a push affects an endpoint, or when someone comments `/run`.";
  const list =
    cells.length === 0
      ? empty(advice)
      : table("Runs", ["Result", "Run", "For", "Commit", "Took", "Started"], cells);
  return {
    title: "Runs",
    tab: "runs",
    lead:
      subject === undefined
        ? "Each time that the Action was sent to gather evidence."
        : link("Show all runs", all),
    content: card(subject === undefined ? "Newest first" : subjectLabel(subject), list, pages),
  };
}
