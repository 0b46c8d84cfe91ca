import { z } from "zod";
import { type Analysis, analysisSchema } from "../model/proposals/analysis.js";
import { type Proposal, proposalSchema } from "../model/proposals/proposal.js";
import { UserError } from "../model/user-error.js";
import { prose } from "../rules/gate/words.js";
import { tierAdvice } from "../rules/proposals/acceptance.js";
import { counted } from "../rules/status/wording.js";
import { colour, EXIT, print, printJson } from "./output.js";
import { connectRemote } from "./remote.js";

const EVIDENCE_SHOWN = 3;
const LISTED = 15;
const INDENT = " ".repeat(10);

const optionsSchema = z.object({
  execute: z.boolean().optional(),
  accept: z.string().optional(),
  reject: z.string().optional(),
  note: z.string().optional(),
});
const answerSchema = z.object({ proposal: proposalSchema });

export async function run(_args: string[], options: Record<string, unknown>): Promise<number> {
  const { execute, accept, reject, note } = optionsSchema.parse(options);
  const id = accept ?? reject;
  if ([execute, accept, reject].filter((given) => given !== undefined).length > 1) {
    throw new UserError("Give only one of --execute, --accept and --reject.");
  }
  if (note !== undefined && id === undefined) {
    throw new UserError("--note goes with --accept or --reject.");
  }
  const remote = connectRemote(options);
  const base = await remote.repositoryPath();
  if (id !== undefined) {
    const body = { id, note, verdict: accept === undefined ? "reject" : "accept" };
    const reply = await remote.post(`${base}/proposals/answer`, answerSchema, body);
    return report(options, reply, () => answerLine(reply.proposal));
  }
  const analysis = execute
    ? await remote.post(`${base}/analysis`, analysisSchema, {})
    : await remote.get(`${base}/analysis`, analysisSchema);
  return report(options, analysis, () => analysisText(analysis));
}

function report(options: Record<string, unknown>, document: unknown, text: () => string): number {
  if (options.json) {
    printJson(document);
  } else {
    print(text());
  }
  return EXIT.ok;
}

function answerLine({ state, title, unit }: Proposal): string {
  if (state === "rejected") {
    return `Rejected: ${prose(title)}`;
  }
  const filing = unit === null ? "Its unit is being filed." : `Its unit is ${prose(unit.url)}`;
  return `Accepted: ${prose(title)}\n${filing}`;
}

function analysisText(analysis: Analysis): string {
  const { repository, executed, proposals, held, logged, open, acceptance } = analysis;
  const count = counted(proposals.length, "new proposal");
  const blocks = [
    proposals.length === 0
      ? `Nothing ${open.length > 0 ? "new " : ""}to propose for ${repository}.`
      : colour.bold(`${count} for ${repository}${executed ? "" : " (dry run)"}`),
    ...proposals.map((proposal) => inFull(proposal, executed)),
    inBrief("Still open", open, (each) => fateOf(each, true)),
    inBrief("Held back", held, (each) => each.held?.message ?? ""),
    inBrief("For the ledger only", logged, ({ reasoning }) => reasoning),
    acceptance.flatMap((family) => tierAdvice(family) ?? []).join("\n"),
    nextStep(analysis),
  ];
  return blocks.filter((block) => block !== "").join("\n\n");
}

function inFull(proposal: Proposal, executed: boolean): string {
  const { reasoning, objective, evidence } = proposal;
  const shown = evidence.slice(-EVIDENCE_SHOWN).map(({ text, url }) => `- ${text}  ${url ?? ""}`);
  const more = evidence.length - shown.length;
  const lines = [
    reasoning,
    ...shown,
    ...(more > 0 ? [`- and ${more} more`] : []),
    `Objective: ${objective}`,
  ];
  return [
    headline(proposal),
    ...lines.map((line) => INDENT + prose(line).trimEnd()),
    INDENT + colour.cyan(prose(fateOf(proposal, executed))),
  ].join("\n");
}

function fateOf({ state, unit }: Proposal, executed: boolean): string {
  if (unit !== null) {
    return `Filed as ${unit.url}`;
  }
  if (state === "offered") {
    return `It ${executed ? "is" : "would be"} offered in the weekly issue.`;
  }
  return `It ${executed ? "is being" : "would be"} filed as a unit.`;
}

function inBrief(heading: string, all: Proposal[], lineOf: (each: Proposal) => string): string {
  const lines = all
    .slice(0, LISTED)
    .map((each) => `${headline(each)}\n${INDENT}${colour.dim(prose(lineOf(each)))}`);
  const more = all.length > LISTED ? [`and ${all.length - LISTED} more, which --json lists`] : [];
  return all.length === 0 ? "" : [colour.bold(heading), ...lines, ...more].join("\n");
}

function headline({ id, title, family, severity, reported }: Proposal): string {
  const critical = severity === "critical" ? ` ${colour.red("critical")}` : "";
  const said =
    family === "runtime_error" && reported ? `\n${INDENT}> ${prose(reported.summary)}` : "";
  return `${id}  ${prose(title)}  ${colour.dim(`(${family})`)}${critical}${said}`;
}

function nextStep({ executed, proposals, open }: Analysis): string {
  const isWaiting = [...proposals, ...open].some(({ state }) => state === "offered");
  const steps = [
    !executed && proposals.length > 0 && "Nothing was kept or filed: add --execute for that.",
    isWaiting && "Answer one with --accept ID or --reject ID.",
  ];
  return steps.filter(Boolean).join(" ");
}
