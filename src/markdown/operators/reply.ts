import type { CheckResult, OpRun, Output } from "../../model/op-run.js";
import type { Operator } from "../../model/operator.js";
import { WORST_FIRST } from "../../model/status.js";
import { shortSha } from "../../rules/gate/words.js";
import { timeSpan } from "../../rules/status/wording.js";
import { cutMarkdown } from "../fit.js";
import { bullets, inline, value } from "../gate/inline.js";
import { clip, code, codeBlock, link, table, text } from "../text.js";
import { failureNotes } from "./failure.js";

const REPLY_BYTES = 60_000;
const MAX_ROWS = 30;
const MAX_LOGS = 3;
const MAX_SENTENCE = 500;

const EVIDENCE_FORM = [
  "/evidence",
  "Objective: what it was for",
  "Decision or status: what came of it",
  "Next pointer: the next action",
  "Trace links: where it can be seen",
].join("\n");

/** The one reply to a `/run`: that it is under way, and then its result. */
export function opRunReply(run: OpRun, operator: Operator): string {
  const sections = run.result === null ? underWay(run, operator) : finished(run, operator);
  const advice = run.advice && inline(run.advice);
  const all = [...sections, advice, `<sub>${footnote(run, operator)}</sub>`];
  return cutMarkdown(all.filter(Boolean).join("\n\n"), REPLY_BYTES);
}

function underWay(run: OpRun, operator: Operator): string[] {
  if (operator.carried_out_by !== "person") {
    return [`**${value(run.op_id)} is running.** Its result will appear here.`, inputLine(run)];
  }
  return [
    `**${value(run.op_id)} waits for you.** ${text(operator.purpose ?? "")}`,
    checklist(operator, " "),
    `When that is done, close it with a comment like this:\n\n${codeBlock(EVIDENCE_FORM)}`,
  ];
}

function finished(run: OpRun, operator: Operator): string[] {
  const next = run.next_pointer && `Next: ${inline(clip(run.next_pointer, MAX_SENTENCE), true)}`;
  const stopped = run.steps.find(({ status }) => status === "FAIL");
  const retried = run.steps.filter((step) => step !== stopped && step.retried_after !== null);
  return [
    [`**${value(run.op_id)}: ${run.result}.**`, next].filter(Boolean).join(" "),
    operator.carried_out_by === "person" ? checklist(operator, "x") : "",
    ...retried.map((step) => `The step ${value(step.name)} passed. ${why(step)}`),
    stopped ? `It stopped at ${value(stopped.name)}. ${why(stopped)}` : "",
    acceptance(run, operator),
    bullets(run.outputs.map(outputLine), MAX_ROWS),
    ...logs([...(stopped ? [stopped] : []), ...run.acceptance_results]),
    inputLine(run),
    run.counts ? "" : whyUncounted(run),
  ];
}

function checklist({ steps }: Operator, tick: string): string {
  return steps.map(({ run }) => `- [${tick}] ${text(run)}`).join("\n");
}

/** Where the App or a person did the work, there is one check, and a sentence says it all. */
function acceptance({ acceptance_results: results }: OpRun, operator: Operator): string {
  const [only] = results;
  const isOwnCheck = operator.acceptance_checks.some((c) => "run" in c && c.run === only?.name);
  if (only === undefined || (operator.built_in && isOwnCheck)) {
    return only ? why(only) : "";
  }
  const shown = results
    .toSorted((a, b) => WORST_FIRST.indexOf(a.status) - WORST_FIRST.indexOf(b.status))
    .slice(0, MAX_ROWS);
  const width = shown.some((each) => why(each) !== "") ? 3 : 2;
  const rows = shown.map((each) => [
    value(each.name),
    each.status === "PASS" ? "PASS" : `**${each.status}**`,
    why(each),
  ]);
  const markdown = table(
    ["Acceptance check", "Result", "Why"].slice(0, width),
    rows.map((row) => row.slice(0, width)),
  );
  const rest = results.length - shown.length;
  return rest > 0 ? `${markdown}\n\nAnd ${rest} more.` : markdown;
}

function why(check: CheckResult): string {
  return [inline(clip(check.detail, MAX_SENTENCE), true), ...failureNotes(check)].join(" ").trim();
}

function outputLine({ name, value: words, url }: Output): string {
  const shown = clip(words, MAX_SENTENCE);
  return url === null ? `${value(name)}: ${text(shown)}` : `${text(name)}: ${link(shown, url)}`;
}

function logs(checks: readonly CheckResult[]): string[] {
  const ran = checks.filter(
    ({ log_excerpt, detail }) => log_excerpt && !log_excerpt.includes(detail),
  );
  return ran
    .slice(0, MAX_LOGS)
    .map(
      ({ name, log_excerpt }) =>
        `From the log of ${value(name)}:\n\n${codeBlock(log_excerpt ?? "")}`,
    );
}

function inputLine({ inputs }: OpRun): string {
  const given = Object.entries(inputs).map(([name, each]) => value(`${name}=${each}`));
  return given.length === 0 ? "" : `Inputs: ${given.join(", ")}`;
}

function whyUncounted({ evidence_links }: OpRun): string {
  return evidence_links.length === 0
    ? "This run does not count as a check-in: it left no evidence."
    : "This run does not count as a check-in: it has no next pointer. Give the operator a `next_pointer_rule`.";
}

function footnote(run: OpRun, operator: Operator): string {
  const took = run.ended_at && Date.parse(run.ended_at) - Date.parse(run.started_at);
  const links = run.evidence_links
    .slice(0, MAX_LOGS)
    .flatMap(({ log_path, manifest_path }) => [
      log_path && link("log", log_path),
      manifest_path && link("manifest", manifest_path),
    ]);
  return [
    run.project_id === null ? "The repository" : value(run.project_id),
    run.mode,
    operator.carried_out_by === "action" && `at ${code(shortSha(run.commit))}`,
    run.requested_by && `asked by ${text(run.requested_by)}`,
    operator.carried_out_by === "action" && took && timeSpan(took),
    ...links,
  ]
    .filter(Boolean)
    .join(" · ");
}
