import { labelOn } from "./source/labels.js";
import { CODE_SPAN, scanLines } from "./source/lines.js";

export interface LinkedIssue {
  number: number;
  closes: boolean;
}

const REPOSITORY = String.raw`[\w.-]{1,100}/[\w.-]{1,100}`;
const REFERENCE = String.raw`(?:https?://[^/\s]{1,255}/(?<urlRepo>${REPOSITORY})/issues/|(?<repo>${REPOSITORY})?#|\bgh-)(?<number>[1-9]\d{0,8})\b`;
const ANY_REFERENCE = new RegExp(REFERENCE, "gi");
const CLOSING = new RegExp(
  String.raw`\b(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?)(?::\s*|\s+)${REFERENCE}`,
  "gi",
);

/** The issues of this repository that a pull request names by closing keyword or `Unit:` line. */
export function linkedIssues(pullBody: string, repoFullName: string): LinkedIssue[] {
  const named = new Set<number>();
  const closed = new Set<number>();
  for (const line of scanLines(pullBody).filter(({ kind }) => kind === "prose")) {
    const prose = line.text.replace(CODE_SPAN, "…");
    const label = labelOn(prose);
    const units = label !== null && /^units?$/i.test(label.name.trim()) ? label.rest : "";
    for (const number of issueNumbers(units, repoFullName).own) {
      named.add(number);
    }
    for (const number of issueNumbers(prose, repoFullName, CLOSING).own) {
      closed.add(number);
    }
  }
  return [...new Set([...named, ...closed])]
    .sort((a, b) => a - b)
    .map((number) => ({ number, closes: closed.has(number) }));
}

/** The references in some text: this repository's by number, and other repositories' as typed. */
export function issueNumbers(
  typed: string,
  repoFullName: string,
  pattern: RegExp = ANY_REFERENCE,
): { own: number[]; foreign: string[] } {
  const own: number[] = [];
  const foreign: string[] = [];
  for (const match of typed.matchAll(pattern)) {
    const repository = match.groups?.urlRepo ?? match.groups?.repo ?? repoFullName;
    if (repository.toLowerCase() === repoFullName.toLowerCase()) {
      own.push(Number(match.groups?.number));
    } else {
      foreign.push(match[0]);
    }
  }
  return { own, foreign };
}
