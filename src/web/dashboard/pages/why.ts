import { html } from "hono/html";
import {
  approvalWords,
  decisionWords,
  fileWords,
  mergeWords,
  NO_TRAIL,
  noteWords,
} from "../../../markdown/why/words.js";
import type { Change, Proof, Trail, UnitLink } from "../../../model/why/trail.js";
import type { Html } from "../../page.js";
import type { Page } from "../layout.js";
import { card, empty, facts } from "../parts/blocks.js";
import { pill } from "../parts/pill.js";
import { type Content, code, inline, link, outLink } from "../parts/text.js";
import { pathIn, withQuery } from "../paths.js";

/** With no trail, only the question. */
export function whyPage(trail: Trail | null, repository: string): Page {
  const form = html`<form class="fields" action="${pathIn(repository, "why")}" role="search">
    <label>A file, a folder, a number or an endpoint <input name="target" value="${trail?.target}" placeholder="src/index.ts" required /></label>
    <button>Trace</button>
  </form>`;
  return {
    title: "Why",
    tab: "ledger",
    lead: "From a file to the pull request, the approval and the evidence behind it.",
    content: html`${card("Trace", form, trail?.kind === "unknown" && empty(NO_TRAIL))}
      ${trail && trailCards(trail, repository)}`,
  };
}

function trailCards(
  { target, unit, run, packets, changes, more }: Trail,
  repository: string,
): Content {
  const own = facts({
    Unit: unit && unitLine(unit, repository),
    "On the default branch": run && proofLine(run, repository),
    "Debug packets": packets.map((number) => packetLink(number, repository)),
  });
  return [
    (unit !== null || run !== null || packets.length > 0) && card(target, own),
    changes.map((change) => changeCard(change, repository)),
    more &&
      html`<p class="muted">There are older pull requests. ${inline("`proofgate why --limit N` shows them.")}</p>`,
  ];
}

function changeCard(change: Change, repository: string): Html {
  const { number, title, url, decision, approvals } = change;
  const override = decision?.override;
  return card(
    `#${number} ${title}`,
    facts({
      "Pull request": outLink(mergeWords(change), url),
      Files: lines(change.files.map(fileWords)),
      Units: lines(change.units.map((unit) => unitLine(unit, repository))),
      Gate: decision
        ? link(decisionWords(decision), pathIn(repository, "decisions", decision.sequence))
        : "It was never judged.",
      Override: override && outLink(`${override.login}: ${override.text}`, override.url),
      Approvals:
        approvals.length === 0
          ? "None"
          : lines(approvals.map((row) => outLink(inline(approvalWords(row)), row.url))),
      Evidence: lines(change.runs.map((proof) => proofLine(proof, repository))),
      "Debug packets": change.packets.map((packet) => packetLink(packet, repository)),
      Notes: lines(change.notes.map((note) => inline(noteWords(note)))),
    }),
  );
}

function lines(items: readonly Content[]): Html[] {
  return items.map((item) => html`<div>${item}</div>`);
}

function unitLine({ number, title, state }: UnitLink, repository: string): Content {
  return [link(`#${number} ${title}`, pathIn(repository, "units", number)), " ", pill(state)];
}

function packetLink(number: number, repository: string): Content {
  return [link(`#${number}`, withQuery(pathIn(repository, "why"), { target: `#${number}` })), " "];
}

function proofLine(
  { endpoint_id, status, run_id, run_url, manifest }: Proof,
  repository: string,
): Content {
  const source =
    run_id === null || manifest === null
      ? outLink("its check", run_url)
      : link(["manifest ", code(manifest.digest.slice(0, 12))], pathIn(repository, "runs", run_id));
  return [code(endpoint_id), " ", pill(status), " ", source];
}
