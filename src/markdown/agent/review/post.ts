import {
  FINDING_LENGTH,
  type Finding,
  type ReviewAnswer,
} from "../../../model/agent/review/findings.js";
import { shortSha } from "../../../rules/gate/words.js";
import { counted } from "../../../rules/status/wording.js";
import { fitSections } from "../../fit.js";
import { inline, value } from "../../gate/inline.js";
import { clip, code, codeBlock } from "../../text.js";
import { quoted } from "../account.js";

const FENCE = /^[ \t]*```[^`\n]*$/m;
/** Leaves room for the marker. */
const BODY_BYTES = 60_000;

export interface Reviewed {
  agent: string;
  answer: ReviewAnswer;
  head: string;
  /** The present head, if it is another. */
  moved_to: string | null;
}

export interface ReviewPost {
  body: string;
  threads: { path: string; line: number; body: string }[];
}

/** `threaded` are the indexes of the findings that go on their lines. */
export function reviewPost(reviewed: Reviewed, threaded: readonly number[]): ReviewPost {
  const { agent, answer, head, moved_to } = reviewed;
  const threads = answer.findings.flatMap(({ path, line, text }, index) =>
    threaded.includes(index) && path !== null && line !== null
      ? { path, line, body: `The agent ${value(agent)} claims:\n\n${claim(text)}` }
      : [],
  );
  const others = answer.findings.filter((_finding, index) => !threaded.includes(index));
  const count =
    answer.findings.length === 0 ? "no finding" : counted(answer.findings.length, "finding");
  const blocks = [
    `**The agent ${value(agent)} read ${code(shortSha(head))}, and reports ${count}.** Its words are claims that nobody has checked. This is neither an approval nor a request for changes.`,
    moved_to === null
      ? ""
      : `**It is out of date:** the pull request has moved on to ${code(shortSha(moved_to))}. Comment \`/run Review\` to have that read.`,
    threads.length === 0 ? "" : "Resolve each of its conversations once you have weighed it.",
    claim(answer.summary),
    ...others.map((finding) => `${placeOf(finding)}:\n\n${claim(finding.text)}`),
  ];
  const sections = blocks.map((markdown, index) => ({ markdown, priority: -index }));
  return { body: fitSections(sections, { maxBytes: BODY_BYTES }), threads };
}

function placeOf({ path, line }: Finding): string {
  return path ? `On ${value(line === null ? path : `${path}:${line}`)}` : "On the whole change";
}

/** A quotation of inert text and plain code blocks, so no block is a suggestion to commit. */
function claim(words: string): string {
  const parts = clip(words, FINDING_LENGTH).replace(/\r\n?/g, "\n").split(FENCE);
  const blocks = parts.flatMap((part, index) =>
    index % 2 === 1
      ? codeBlock(part.replace(/^\n/, ""))
      : part.split("\n").map((line) => inline(line.trim())),
  );
  return quoted(blocks.filter(Boolean));
}
