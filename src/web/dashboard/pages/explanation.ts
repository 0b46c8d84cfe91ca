import { html } from "hono/html";
import type { Explanation } from "../../../app/views/decision.js";
import type { Rule } from "../../../app/views/decision-rules.js";
import { verdictWords } from "../../../markdown/gate/verdict.js";
import type { EndpointRow } from "../../../model/gate/decision.js";
import { counted } from "../../../rules/status/wording.js";
import type { Html } from "../../page.js";
import { bullets, folded, notice, rows } from "../parts/blocks.js";
import { pill, toneOf } from "../parts/pill.js";
import { logBlock, measures } from "../parts/result.js";
import { table } from "../parts/table.js";
import { type Content, code, commit, dotted, inline, link, outLink } from "../parts/text.js";
import { pathIn } from "../paths.js";

/** The verdict and the one thing to do next. `when` says which moment it is of. */
export function verdictNotice({ decision, head }: Explanation, when: Content): Html {
  const { verdict, reasons, override } = decision;
  const step = reasons[0]?.next_step ?? "None. This check holds nothing back.";
  return notice(
    toneOf(verdict),
    html`<p><small>${when} · commit ${commit(head)}</small></p>
      <h2>${verdictWords(decision)}</h2>
      <p><strong>Next step:</strong> ${inline(step)}</p>
      ${override && html`<p>${code(override.login)} used ${outLink("an override", override.url)}: ${override.text}</p>`}`,
  );
}

/** Those that are not met come first. `present` is the subject's later explanation, if it has one. */
export function ruleList(
  explanation: Explanation,
  present: Explanation | null,
  repository: string,
): Html {
  const details = new Map<string, Content>([
    ["Content", fileList(explanation)],
    [
      "Evidence",
      explanation.decision.endpoints.map((row) => endpointLine(row, explanation, repository)),
    ],
  ]);
  const unmetFirst = explanation.rules.toSorted(
    (a, b) => Number(a.state === "met") - Number(b.state === "met"),
  );
  return rows(
    unmetFirst.map((rule) => {
      const now = present?.rules.find(({ name }) => name === rule.name)?.state ?? rule.state;
      return ruleItem(rule, now, details.get(rule.name));
    }),
  );
}

function ruleItem(
  { name, asks, state, facts, reasons }: Rule,
  now: Rule["state"],
  detail: Content,
): Html {
  const faults = reasons.map((reason) =>
    notice(
      toneOf(state),
      html`<p>${inline(reason.message)} ${code(reason.code)}</p>
        ${state !== "overridden" && html`<p><strong>Next step:</strong> ${inline(reason.next_step)}</p>`}`,
    ),
  );
  return html`<div class="rule">
    <div><h3>${name}</h3><p>${pill(state)}</p>${now !== state && html`<p><small>now</small> ${pill(now)}</p>`}</div>
    <div><p class="muted">${asks}</p>${bullets(facts.map(inline))}${detail}${faults}</div>
  </div>`;
}

function endpointLine(row: EndpointRow, { runs }: Explanation, repository: string): Html {
  const { endpoint_id, variant, state, result, reused_from, run_url, excused } = row;
  const run = runs.find(({ url }) => url !== null && url === run_url);
  const about = dotted(
    variant === "proposed" && "as proposed",
    result && measures(result),
    reused_from && ["reused from ", commit(reused_from)],
    excused && `excused: ${excused}`,
    row.failing_on_base && "fails on the base too",
    run
      ? link("see the run", pathIn(repository, "runs", run.run_id))
      : run_url && outLink("see the check", run_url),
  );
  return html`<p>${pill(state)} <strong>${endpoint_id}</strong> <small>${about}</small></p>${logBlock(row.log_excerpt)}`;
}

function fileList({ files, file_count }: Explanation): Content {
  const cells = files.map(({ path, previous_path, status, additions, deletions }) => [
    [previous_path && [code(previous_path), " → "], code(path)],
    status,
    `+${additions} −${deletions}`,
  ]);
  const summary =
    files.length < file_count ? `The first ${counted(files.length, "file")}` : "The changed files";
  return (
    files.length > 0 && folded(summary, table("Changed files", ["Path", "Change", "Lines"], cells))
  );
}
