import { readCitation } from "../../../model/agent/plan/citation.js";
import type { Adoption, Inheritance, Step, Work } from "../../../model/agent/plan/draft.js";
import type { DraftFault } from "../../../rules/agent/plan/decide.js";
import { shortSha } from "../../../rules/gate/words.js";
import { fitSections } from "../../fit.js";
import { bullets, inline, values } from "../../gate/inline.js";
import { code, details, issueList, link, text } from "../../text.js";
import { fieldText } from "./field-text.js";
import type { Field } from "./issue.js";

const FAULTS_LISTED = 20;

/** All that adopting a plan writes, and what the plan rests on. */
export function adoptionMarkdown(adoption: Adoption): string {
  const { draft, commit, inherited } = adoption;
  const inheritance = inheritanceList(inherited);
  const steps = [
    `Each step becomes a sub-issue, labelled ${values(inherited.labels)}.`,
    ...draft.steps.map(stepMarkdown),
    inheritance && `Each step also takes over from this unit:\n\n${inheritance}`,
  ];
  return [
    "An agent drafted this. It replaces the unit's objective, next pointer, scope and acceptance. The other fields stay, and the present description is kept as a quotation.",
    workList(draft),
    ...(draft.steps.length > 0 ? steps : []),
    `**What the agent claims.** Each citation exists at ${code(shortSha(commit))}. Nobody has checked that the claims are true.`,
    claimList(adoption, []),
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** A draft that failed its checks has no request, and so no id to approve. */
export function refusedDraft(
  adoption: Adoption,
  source: string,
  faults: readonly DraftFault[],
): string {
  const { draft, commit } = adoption;
  const reasons = faults.map(({ message }) => inline(message));
  const whole = [workList(draft), ...draft.steps.map(stepMarkdown)].join("\n\n");
  return fitSections(
    [
      `**The plan from ${text(source)} can't be adopted.** It was checked against ${code(shortSha(commit))}:`,
      bullets(reasons, FAULTS_LISTED),
      "Comment `/run Plan` for another draft, or write the plan by hand.",
      details("The agent's draft", `${whole}\n\n${claimList(adoption, faults)}`),
    ].map((markdown, index) => ({ markdown, priority: -index })),
    { maxBytes: 60_000 },
  );
}

/** With no tick box: a click on one would edit the comment, and so void its request. */
function workList(work: Work): string {
  return fieldList([
    ["Objective", fieldText(work.objective)],
    ["Next pointer", fieldText(work.next_pointer)],
    ["Must change", work.must.map(code).join(", ")],
    ["May change", work.may.map(code).join(", ")],
    ...work.acceptance.map((item): Field => ["Acceptance", fieldText(item)]),
  ]);
}

function inheritanceList({ project_id, forbidden, depends_on }: Inheritance): string {
  return fieldList([
    ["Project", project_id === null ? "" : code(project_id)],
    ["Forbidden", forbidden.map(code).join(", ")],
    ["Depends on", issueList(depends_on)],
  ]);
}

function fieldList(fields: readonly Field[]): string {
  return bullets(fields.flatMap(([name, value]) => (value === "" ? [] : `**${name}:** ${value}`)));
}

function stepMarkdown(step: Step, index: number): string {
  const after = step.after.map((number) => `step ${number}`);
  const order = after.length === 0 ? "" : `, after ${after.join(" and ")}`;
  return `**Step ${index + 1}${order}:** ${text(step.title)}\n\n${workList(step)}`;
}

function claimList(adoption: Adoption, faults: readonly DraftFault[]): string {
  const lines = adoption.draft.claims.map(({ text: words, cites }, index) => {
    const isFaulty = faults.some(({ claim }) => claim === index + 1);
    const grounds = isFaulty
      ? [...cites.map(code), cites.length === 0 ? "**no citation**" : "**false citation**"]
      : cites.map((written) => citationLink(written, adoption));
    return `${index + 1}. ${inline(words)} (${grounds.join(", ")})`;
  });
  return lines.join("\n");
}

function citationLink(written: string, { repository_url, commit }: Adoption): string {
  const citation = readCitation(written);
  if (citation?.kind !== "lines") {
    return link(written, `${repository_url}/commit/${encodeURIComponent(written)}`);
  }
  const { first, last } = citation;
  const path = citation.path.split("/").map(encodeURIComponent).join("/");
  const lines = first === last ? `L${first}` : `L${first}-L${last}`;
  return link(written, `${repository_url}/blob/${commit}/${path}?plain=1#${lines}`);
}
