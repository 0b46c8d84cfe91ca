import { html } from "hono/html";
import type { RunView } from "../../../app/views/runs.js";
import type { Manifest } from "../../../model/manifest.js";
import { counted } from "../../../rules/status/wording.js";
import type { Html } from "../../page.js";
import { assetPath } from "../assets.js";
import type { Page } from "../layout.js";
import { card, empty, facts, folded, jsonBlock, rows, split } from "../parts/blocks.js";
import { pill, toneOf } from "../parts/pill.js";
import { logBlock, measures } from "../parts/result.js";
import { table } from "../parts/table.js";
import {
  type Content,
  code,
  commit,
  dotted,
  inline,
  link,
  outLink,
  subjectLabel,
} from "../parts/text.js";
import { type Event, timeline } from "../parts/timeline.js";
import { opRunItem } from "../parts/work.js";
import { pathIn, withQuery } from "../paths.js";
import { runWord } from "./runs.js";

const MOST_ARTIFACTS = 100;

const STATES: Record<RunView["state"], string> = {
  queued: "The run is waiting to be sent to GitHub.",
  running: "The run is under way.",
  finished: "The run has finished.",
  lost: "The run ended with no evidence that could be verified.",
  superseded: "A newer run took this one's place.",
};

export function runPage(run: RunView, repository: string, now: string): Page {
  const isLive = run.state === "queued" || run.state === "running";
  const results = run.outcomes.map(outcomeItem);
  const columns = split(
    [
      card(
        "Results",
        results.length === 0
          ? empty(isLive ? "They appear when the run ends." : "It left none.")
          : rows(results),
      ),
      run.op_run && card("Operator run", opRunItem(run.op_run, now)),
      run.manifest && manifestCard(run.manifest),
    ],
    [aboutCard(run, repository), card("Timeline", timeline(eventsOf(run)))],
  );
  const pause = html`<label hidden><input type="checkbox" id="live-pause" /> Pause updates</label>
    <script type="module" src="${assetPath("live.js")}"></script>`;
  const verdict = run.state === "finished" && run.status && ` Its result is ${run.status}.`;
  return {
    title: `${run.operator}: ${subjectLabel(run.subject)}`,
    tab: "runs",
    lead: html`<span id="live-status" role="status">${STATES[run.state]}${verdict}</span> ${isLive && pause}`,
    content: html`<div id="live">${columns}</div>`,
  };
}

function outcomeItem(outcome: RunView["outcomes"][number]): Html {
  const { endpoint_id, state, result, cause, fix, log_excerpt, artifact_url } = outcome;
  const notes = [...(result?.reasons.map(({ message }) => message) ?? []), cause, fix];
  const download = artifact_url && outLink("whole log and artifacts", artifact_url);
  return html`<div class="line">${pill(result?.status ?? state)}<h3>${endpoint_id}</h3>${result?.command && code(result.command)}</div>
    ${notes.map((note) => note && html`<p>${inline(note)}</p>`)}
    ${result && html`<p><small>${dotted(measures(result), download)}</small></p>`}
    ${logBlock(log_excerpt)} ${artifactTable(outcome)}`;
}

function artifactTable({ endpoint_id, result }: RunView["outcomes"][number]): Content {
  const all = result?.artifacts ?? [];
  const cells = all
    .slice(0, MOST_ARTIFACTS)
    .map(({ path, bytes, files, rows: count, sha256 }) => [
      code(path),
      dotted(
        counted(bytes, "byte"),
        files !== null && counted(files, "file"),
        count !== null && counted(count, "row"),
      ),
      html`<code title="${sha256}">${sha256.slice(0, 12)}</code>`,
    ]);
  return [
    cells.length > 0 &&
      table(`Artifacts of ${endpoint_id}`, ["Artifact", "Size", "SHA-256"], cells),
    all.length > cells.length && html`<p>The manifest lists ${all.length - cells.length} more.</p>`,
  ];
}

function manifestCard(manifest: Manifest): Html {
  const { plan_digest, tools, dirty } = manifest.predicate;
  return card(
    "Manifest",
    facts({
      Tree: code(manifest.subject[0].digest.gitTree),
      "Plan digest": code(plan_digest),
      "Work tree": dirty ? "Differed from the commit" : "Clean",
      Tools: Object.entries(tools)
        .map((tool) => tool.join(" "))
        .join(", "),
    }),
    folded("The whole manifest", jsonBlock(manifest)),
  );
}

function aboutCard(run: RunView, repository: string): Html {
  return card(
    "Run",
    facts({
      Result: pill(runWord(run)),
      For: link(
        subjectLabel(run.subject),
        withQuery(pathIn(repository, "ledger"), { subject: run.subject }),
      ),
      Commit: commit(run.commit),
      "Asked by": run.requested_by ?? "Proofgate",
      Attempt: run.attempt,
      Id: code(run.run_id),
      Workflow: run.url && outLink("Open on GitHub", run.url),
    }),
  );
}

function eventsOf({ created_at, sent_at, outcomes, status }: RunView): Event[] {
  // Results are dated by GitHub's clock, as the other steps are. The manifest has the runner's.
  const finished = outcomes
    .flatMap(({ result }) => result?.finished_at ?? [])
    .sort()
    .at(-1);
  const steps = [
    { what: "Finished", at: finished, tone: toneOf(status) },
    { what: "Sent to GitHub", at: sent_at, tone: "plain" },
    { what: "Planned", at: created_at, tone: "plain" },
  ] as const;
  return steps.flatMap(({ at, ...step }) => (at ? [{ ...step, at }] : []));
}
