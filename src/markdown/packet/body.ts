import type { Field, FieldValues } from "../../model/field.js";
import { LIMITS } from "../../model/limits.js";
import type { PacketKey } from "../../model/packet.js";
import { isNoAnswer, isPlaceholder } from "../../rules/fields/answers.js";
import { shortSha } from "../../rules/gate/words.js";
import { PACKET_CONTRACT } from "../../rules/packet/contract.js";
import { cutMarkdown } from "../fit.js";
import { scanLines } from "../source/lines.js";
import { findSections, sectionValue } from "../source/sections.js";
import { clip, code, codeBlock, link, oneLine, text } from "../text.js";
import { findUntouched, markGenerated } from "./generated.js";
import { inertAnswer } from "./typed.js";

export interface Repro {
  endpoint_id: string;
  commit: string;
  command: string | null;
  expected: string;
  actual: string;
  log_excerpt: string | null;
  run_url: string | null;
}

export interface PacketDraft {
  project_id: string | null;
  /** What followed the command. With none, the failure is described. */
  symptom: string | null;
  /** The pull request or issue that it comes from; null for the default branch. */
  origin: { number: number } | null;
  /** The commits since the last pass. */
  context: readonly { sha: string; subject: string }[];
  repro: Repro | null;
  /** From `typedPacketFields`. */
  typed: FieldValues<PacketKey>;
  drafted_by_app: boolean;
  /** Markdown in place of the usual first line. */
  intro?: string;
}

const COMMITS_SHOWN = 20;
const LOG_CHARACTERS = 4_000;
const GENERATED_BYTES = 15_000;

export function packetTitle(draft: Pick<PacketDraft, "symptom" | "repro">): string {
  const failure =
    draft.repro === null ? "an unexplained failure" : `${draft.repro.endpoint_id} fails`;
  return clip(`Debug packet: ${oneLine(draft.symptom?.trim() || failure)}`, 120);
}

export function packetBody(draft: PacketDraft): string {
  const from = draft.origin === null ? "the default branch" : `#${draft.origin.number}`;
  const intro = draft.drafted_by_app
    ? `Proofgate drafted this because a check keeps failing on ${from}. It holds no merge. Left unedited, it closes when the check passes.`
    : `Opened from ${from} with \`/debug-packet\`.`;
  const filled = PACKET_CONTRACT.filter((field) => field.required || hasContent(field, draft));
  const sections = filled.map((field) => {
    const content = [personal(field.key, draft), generated(field.key, draft)].filter(Boolean);
    const body = content.length > 0 ? content.join("\n\n") : "_No response_";
    return `### ${field.name}\n\n${body}`;
  });
  return [draft.intro ?? intro, ...sections].join("\n\n");
}

/** Refreshes what the App wrote and adds what was typed. Nothing that a person wrote is lost. */
export function updatePacketBody(oldBody: string, draft: PacketDraft): string {
  let body = oldBody;
  for (const field of PACKET_CONTRACT.filter((candidate) => hasContent(candidate, draft))) {
    const updated = updateField(body, field, draft);
    body = Buffer.byteLength(updated) <= LIMITS.markdownBytes ? updated : body;
  }
  return body;
}

function updateField(body: string, field: Field<PacketKey>, draft: PacketDraft): string {
  const lines = scanLines(body);
  const own = findSections(lines, PACKET_CONTRACT).filter((found) => found.field === field);
  const section = own.find((found) => !isNoAnswer(sectionValue(found))) ?? own[0];
  const fresh = generated(field.key, draft);
  const typed = personal(field.key, draft);
  if (section === undefined) {
    return [body.trimEnd(), `### ${field.name}`, typed, fresh].filter(Boolean).join("\n\n");
  }

  const under = lines.slice(section.start + 1, section.end);
  const kept = under.map(({ raw }) => raw).filter((raw) => raw.trim() !== "_No response_");
  const untouched = fresh === "" ? null : findUntouched(scanLines(kept.join("\n")));
  if (untouched !== null) {
    kept.splice(untouched.start, untouched.end - untouched.start, fresh);
  }
  const old = kept.join("\n").replace(/^\n+/, "").trimEnd();
  const added = `\n${old}\n`.includes(`\n${typed}\n`) ? "" : typed;
  // A one-line field is read from its first paragraph, so there the newest answer leads.
  const answers = field.kind === "line" ? [added, old] : [old, added];
  const content = [...answers, untouched === null ? fresh : ""].filter(Boolean).join("\n\n");

  const before = lines.slice(0, section.start + 1).map(({ raw }) => raw);
  const after = lines.slice(section.end).map(({ raw }) => raw);
  return [before.join("\n"), content, after.join("\n")].filter(Boolean).join("\n\n");
}

function hasContent(field: Field<PacketKey>, draft: PacketDraft): boolean {
  return personal(field.key, draft) !== "" || generated(field.key, draft) !== "";
}

function personal(key: PacketKey, draft: PacketDraft): string {
  const symptom = key === "symptom" && !draft.drafted_by_app ? (draft.symptom ?? "") : "";
  const answers = [symptom, draft.typed[key] ?? ""].filter((answer) => !isNoAnswer(answer));
  return inertAnswer(answers.join("\n\n"));
}

function generated(key: PacketKey, draft: PacketDraft): string {
  const markdown = cutMarkdown(generatedText(key, draft), GENERATED_BYTES);
  return markdown === "" ? "" : markGenerated(markdown);
}

function generatedText(key: PacketKey, draft: PacketDraft): string {
  switch (key) {
    case "project":
      return draft.typed.project === undefined ? inertAnswer(draft.project_id ?? "") : "";
    case "symptom":
      return symptomText(draft);
    case "context":
      return contextText(draft.context);
    case "minimal_repro":
      return draft.repro === null ? "" : reproText(draft.repro);
    default:
      return "";
  }
}

function symptomText({ symptom, repro, drafted_by_app }: PacketDraft): string {
  const described = symptom !== null && !isPlaceholder(symptom);
  if (described && drafted_by_app) {
    return inertAnswer(symptom);
  }
  if (described || repro === null) {
    return "";
  }
  return `The check ${code(repro.endpoint_id)} fails.`;
}

function contextText(commits: PacketDraft["context"]): string {
  const rows = commits
    .slice(0, COMMITS_SHOWN)
    .map(({ sha, subject }) => `- ${code(shortSha(sha))} ${text(clip(subject, 100))}`);
  if (commits.length > rows.length) {
    rows.push(`- and ${commits.length - rows.length} more`);
  }
  return rows.length === 0 ? "" : `Commits since the last pass:\n\n${rows.join("\n")}`;
}

function reproText(repro: Repro): string {
  const run = repro.run_url === null ? "" : ` (${link("the run", repro.run_url)})`;
  const log = repro.log_excerpt?.slice(-LOG_CHARACTERS) ?? "";
  const facts = [
    `- **Check:** ${code(repro.endpoint_id)}${run}`,
    `- **Commit:** ${code(repro.commit)}`,
    `- **Expected:** ${text(clip(repro.expected, 500))}`,
    `- **Actual:** ${text(clip(repro.actual, 500))}`,
  ];
  return [
    facts.join("\n"),
    repro.command === null ? "" : `Run this:\n\n${codeBlock(clip(repro.command, 2_000), "sh")}`,
    log.trim() === "" ? "" : `From the log:\n\n${codeBlock(log)}`,
  ]
    .filter(Boolean)
    .join("\n\n");
}
