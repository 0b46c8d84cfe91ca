import { type Attempt, isRedo } from "../../model/agent/attempt.js";
import { LIMITS } from "../../model/limits.js";
import { shortSha } from "../../rules/gate/words.js";
import { counted } from "../../rules/status/wording.js";
import { fitSections } from "../fit.js";
import { bullets, inline, value } from "../gate/inline.js";
import { clip, code, link, oneLine } from "../text.js";
import { claimed, findings } from "./account.js";
import { withoutDirectives } from "./directives.js";

const BEGIN = "<!-- proofgate:attempts -->";
const END = "<!-- proofgate:attempts end -->";
const ACCOUNT_BYTES = 40_000;
const TITLE_LENGTH = 100;
const REDONE =
  "**It redid the work on the default branch**, and so takes the place of the attempts above. What it did not redo is gone, binary files aside.";

/** A squash makes it the subject of a commit on the default branch. */
export function agentPullTitle(words: string): string {
  return clip(withoutDirectives(oneLine(words)), TITLE_LENGTH);
}

export function commitMessage(title: string, { unit_number, number, agent }: Attempt): string {
  // A zero-width space, so that nobody is notified.
  const subject = title.replace(/(?<!\w)@(?=\w)/g, "@\u200b");
  return `${subject}\n\nWritten by the coding agent ${agent} in attempt ${number} on #${unit_number}.`;
}

/** `attempts` are those whose commits the pull request holds. */
export function agentPullBody(unitNumber: number, attempts: readonly Attempt[]): string {
  return [
    `Closes #${unitNumber}`,
    "A coding agent wrote this change. Proofgate checked its scope, paths, links, secrets and size before committing it. Whether it works is for the evidence below and your review to show: what the agent says is only a claim.",
    account(attempts),
    "<sub>To send it back to the agent, request changes or comment `/reject REASON`. To stop the agent, close this pull request.</sub>",
  ].join("\n\n");
}

/** Renews the App's part of a description. What a person wrote around it stays. */
export function renewedPullBody(body: string, attempts: readonly Attempt[]): string {
  const begin = body.indexOf(BEGIN);
  const end = body.indexOf(END, begin);
  const renewed =
    begin === -1 || end === -1
      ? `${body}\n\n${account(attempts)}`
      : body.slice(0, begin) + account(attempts) + body.slice(end + END.length);
  return Buffer.byteLength(renewed) <= LIMITS.markdownBytes ? renewed : body;
}

function account(attempts: readonly Attempt[]): string {
  const sections = attempts.map((attempt, index) => ({
    priority: index,
    // A squash may take the description too, and the agent chose its files' names.
    markdown: withoutDirectives(attemptAccount(attempt)),
  }));
  return [BEGIN, fitSections(sections, { maxBytes: ACCOUNT_BYTES }), END].join("\n\n");
}

function attemptAccount(attempt: Attempt): string {
  const { number, agent, commit, feedback, result, run_url } = attempt;
  const clean =
    commit?.suppressions.length === 0
      ? ", with no added lint or type suppression or skipped test"
      : "";
  const seen = [
    ...feedback.map(({ summary }) => `It was told: ${inline(clip(summary, 200))}`),
    ...(commit
      ? [`${code(shortSha(commit.sha))} changes ${counted(commit.paths.length, "file")}${clean}.`]
      : []),
    ...(commit && isRedo(attempt) ? [REDONE] : []),
    ...findings(attempt),
  ];
  return [
    `#### Attempt ${number}, by ${value(agent ?? "")}${run_url === null ? "" : ` (${link("run", run_url)})`}`,
    bullets(seen),
    result === null ? "" : `The agent claims:\n\n${claimed(result)}`,
  ]
    .filter(Boolean)
    .join("\n\n");
}
