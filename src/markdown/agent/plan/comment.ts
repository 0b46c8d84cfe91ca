import { readCitation } from "../../../model/agent/plan/citation.js";
import type { Adoption, Step } from "../../../model/agent/plan/draft.js";
import type { DraftFault } from "../../../rules/agent/plan/decide.js";
import { shortSha } from "../../../rules/gate/words.js";
import { fitSections } from "../../fit.js";
import { bullets, inline, values } from "../../gate/inline.js";
import { code, details, link, text } from "../../text.js";
import { quoted } from "../account.js";
import { inheritedMarkdown, workMarkdown } from "./issue.js";

const FAULTS_LISTED = 20;

/** All that adopting a plan writes, and what the plan rests on. */
export function adoptionMarkdown(adoption: Adoption): string {
  const { draft, commit, inherited } = adoption;
  const inheritance = inheritedMarkdown(inherited);
  const steps = [
    `Each step becomes a sub-issue, labelled ${values(inherited.labels)}.`,
    ...draft.steps.map(stepMarkdown),
    inheritance && `Each step also takes over from this unit:\n\n${quoted([inheritance])}`,
  ];
  return [
    "An agent drafted this. These fields replace the unit's own. Its other fields stay, and its present description is kept below them.",
    quoted([workMarkdown(draft)]),
    ...(draft.steps.length > 0 ? steps : []),
    `**What the agent claims.** Each citation exists at ${code(shortSha(commit))}. Nobody has checked that it bears its claim out.`,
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
  const whole = [quoted([workMarkdown(draft)]), ...draft.steps.map(stepMarkdown)].join("\n\n");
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

function stepMarkdown(step: Step, index: number): string {
  const after = step.after.map((number) => `step ${number}`);
  const order = after.length === 0 ? "" : `, after ${after.join(" and ")}`;
  return `**Step ${index + 1}${order}:** ${text(step.title)}\n\n${quoted([workMarkdown(step)])}`;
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
