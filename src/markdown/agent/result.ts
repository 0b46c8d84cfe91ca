import {
  type AgentResult,
  BLOCKER_CODES,
  type BlockerCode,
  RESULT_STATUSES,
  type ResultReading,
} from "../../model/agent/result.js";
import { AGENT_RESULT_PATH } from "../../model/config/paths.js";
import { LIST_MARKER } from "../source/items.js";
import { FENCE, type ResultField, resultFields } from "./result-fields.js";

/** The part of a brief that tells an agent how to hand back. */
export const RESULT_INSTRUCTIONS = `Before you stop, however it went, write \`${AGENT_RESULT_PATH}\` at the root of the work tree, with these fields. Write \`none\` where there is nothing to say.

\`\`\`
STATUS: <one of: ${RESULT_STATUSES.join(", ")}>
BLOCKER_CODE: <none when complete, else one of the codes below>
SUMMARY: <what changed and why, in a few sentences>
DONE:
- <each piece of work that is finished>
BLOCKERS:
- <what stands in the way>
NEXT_STEP: <the one thing to do next>
FILES_CHANGED:
- <path>
TESTS_RUN:
- <command, and its outcome>
DECISIONS:
- <a choice that you made, and why>
RISKS:
- <what could go wrong>
ATTEMPTED_APPROACHES:
- <what you tried that did not work>
MANUAL_STEPS:
- <what a person must do>
\`\`\`

Blocker codes: ${BLOCKER_CODES.join(", ")}.
Add \`QUESTION: <your question>\` only if you can't go on without a person's answer.
Leave your change in the work tree: Proofgate commits it, and runs the checks itself.`;

const NOTHING =
  "no(?:ne|thing)?|n/?a|nil|null|not applicable|no (?:\\w+ )?(?:blocker|question|request|risk)s?";
const SAYS_NOTHING = new RegExp(
  `^(?:${NOTHING})(?: (?:needed|required|known|so far|at this time))?$`,
  "i",
);
const RULE = /^\s*(?:[-=*_]{3,}|\|[-:| ]+)$/;
const SPELLINGS: Record<string, string> = {
  completed: "complete",
  partially_complete: "partial",
  partially_completed: "partial",
};

/** Takes the fields in any of the ways that models write them, and guesses at no meaning. */
export function readAgentResult(text: string | null): ResultReading {
  if (text === null) {
    return { valid: false, problems: [`The agent left no ${AGENT_RESULT_PATH}.`] };
  }
  const fields = resultFields(text.replace(/^\uFEFF/, ""));
  const sections = (field: ResultField): string[][] => fields.get(field) ?? [];
  const list = (field: ResultField): string[] => sections(field).flatMap(itemsOf);
  const prose = (field: ResultField): string | null => proseOf(sections(field).flat());

  const status = oneOf(RESULT_STATUSES, "STATUS", sections("status"));
  const code = oneOf(BLOCKER_CODES, "BLOCKER_CODE", sections("blocker_code"));
  const [summary, question] = [prose("summary"), questionOf(prose("question"))];
  const isAsking = question !== null && status.value !== "complete";
  const blocker_code = code.value ?? (isAsking ? "missing_context" : "none");
  const problems = [
    status.problem ?? (status.value === null ? "STATUS is missing." : null),
    code.problem ?? contradiction(status.value, blocker_code, question),
    summary === null ? "SUMMARY is missing." : null,
  ].filter((problem) => problem !== null);
  if (status.value === null || summary === null || problems.length > 0) {
    return { valid: false, problems };
  }
  const result: AgentResult = {
    status: status.value,
    blocker_code,
    summary,
    done: list("done"),
    blockers: list("blockers"),
    next_step: prose("next_step"),
    files_changed: list("files_changed").map((path) => path.replace(/^`([^`]+)`$/, "$1")),
    tests_run: list("tests_run"),
    decisions: list("decisions"),
    risks: list("risks"),
    attempted_approaches: list("attempted_approaches"),
    manual_steps: list("manual_steps"),
    question,
    requests: filled(sections("requests").flat()).map(unmarked).filter(saysSomething),
  };
  return { valid: true, result };
}

function contradiction(
  status: AgentResult["status"] | null,
  code: BlockerCode,
  question: string | null,
): string | null {
  if (status === "complete" && code !== "none") {
    return `STATUS is complete, but BLOCKER_CODE is ${code}.`;
  }
  return status === "blocked" && code === "none" && question === null
    ? "STATUS is blocked, but no BLOCKER_CODE or QUESTION says why."
    : null;
}

/** Null with no problem when the field is absent or blank. */
function oneOf<Value extends string>(
  values: readonly Value[],
  name: string,
  sections: readonly string[][],
): { value: Value | null; problem: string | null } {
  const words = new Set(sections.flatMap((lines) => wordsOf(lines, values)));
  const [word, other] = words;
  const value = values.find((each) => each === word) ?? null;
  if (word === undefined || (value !== null && other === undefined)) {
    return { value, problem: null };
  }
  return { value: null, problem: `${name} must be exactly one of ${values.join(", ")}.` };
}

/** A field's first word, without a remark after it, and any of `values` that stand beside it. */
function wordsOf(lines: string[], values: readonly string[]): string[] {
  const isUnticked = (line: string): boolean => LIST_MARKER.exec(line)?.[2] === " ";
  const [first, ...others] = filled(lines)
    .filter((line) => !isUnticked(line))
    .flatMap((line) => unmarked(line).split(/[.,;:(|#–—]| - | or |(?<!\bn)\//i))
    .map(wordOf)
    .filter((word) => word !== "");
  return first === undefined ? [] : [first, ...others.filter((word) => values.includes(word))];
}

function wordOf(phrase: string): string {
  const word = (phrase.toLowerCase().match(/[\p{L}\p{N}?]+/gu) ?? []).join("_");
  if (["n_a", "na", "null"].includes(word)) {
    return "none";
  }
  return Object.hasOwn(SPELLINGS, word) ? (SPELLINGS[word] ?? word) : word;
}

function filled(lines: string[]): string[] {
  return lines.filter((line) => line.trim() !== "" && !FENCE.test(line) && !RULE.test(line));
}

function unmarked(line: string): string {
  return line.replace(LIST_MARKER, "").trim();
}

function saysSomething(text: string): boolean {
  const words = text.replace(/[*_`"'()[\].–—-]/g, "").trim();
  return words !== "" && !SAYS_NOTHING.test(words);
}

function proseOf(lines: string[]): string | null {
  const kept = lines.filter((line) => !RULE.test(line));
  // YAML's mark of a block, or a bullet before the only line.
  const text = kept.join("\n").replace(/^[|>]-?\n/, "");
  const prose = filled(kept).length === 1 ? unmarked(filled(kept).join("")) : text.trim();
  return saysSomething(prose) ? prose : null;
}

/** "None, all was clear" must not hold up a unit. */
function questionOf(text: string | null): string | null {
  const [opening = ""] = text?.split(/[.,;:(\n–—]| - /) ?? [];
  return text?.includes("?") || saysSomething(opening) ? text : null;
}

/** With no list in a field, each line is an item. Otherwise a line belongs to the bullet above. */
function itemsOf(section: string[]): string[] {
  const items: string[] = [];
  let margin: number | null = null;
  for (const line of filled(section)) {
    const indent: number | undefined = LIST_MARKER.exec(line)?.[1]?.length;
    if (margin === null || (indent !== undefined && indent < margin + 2)) {
      items.push(unmarked(line));
      margin = indent ?? null;
    } else {
      items.push(`${items.pop()} ${unmarked(line)}`);
    }
  }
  return items.filter(saysSomething);
}
