import type { FieldValues, Gap } from "../../model/field.js";
import { type RecordKind, SCORECARD } from "../../model/records/kind.js";
import { isNoAnswer, isPlaceholder, wordsOf } from "../../rules/fields/answers.js";
import { gapIn } from "../../rules/fields/check.js";
import { fieldKey } from "../../rules/records/contract.js";
import { itemsOrRows } from "../source/items.js";
import { clip } from "../text.js";

const MOST_QUESTIONS = 20;
/** An item with no colon and no more words than this is a dimension's name alone. */
const LONGEST_NAME = 3;
const SEPARATOR = /[:：|]| [–—-] /;
const RATING_WORD =
  /^(?:\d+|[a-f]|out|of|very|strong|weak|good|bad|great|poor|excellent|average|ok|okay|fine|high|medium|low|yes|no|hire|pass|fail|meets|exceeds|below|expectations)$/;

/** One question for each dimension that has a score, or nothing, where evidence belongs. */
export function scorecardGaps(values: FieldValues, { scorecard }: RecordKind): Gap[] {
  const named = scorecard.flatMap((name) => {
    const answer = values[fieldKey(name)];
    const question = "That is a score. What did you observe that led to it?";
    return answer !== undefined && !isEvidence(answer) ? gapIn(name, question) : [];
  });
  const listed = dimensionsIn(values[fieldKey(SCORECARD)] ?? "").flatMap((item) => {
    const [name = "", ...rest] = item.split(SEPARATOR);
    const isProse = rest.length === 0 && wordsOf(item).split(" ").length > LONGEST_NAME;
    const question = `What did you observe of "${clip(name.trim(), 80)}"? Write it after a colon. A score alone is no evidence.`;
    return isEvidence(isProse ? item : rest.join(" ")) ? [] : gapIn(SCORECARD, question);
  });
  return [...named, ...listed.slice(0, MOST_QUESTIONS)];
}

function dimensionsIn(value: string): string[] {
  return itemsOrRows(value).map((item) => item.replace(/^\|/, ""));
}

function isEvidence(answer: string): boolean {
  const words = wordsOf(answer).split(" ");
  const rest = words.filter((word) => !RATING_WORD.test(word)).join(" ");
  return !isNoAnswer(rest) && !isPlaceholder(rest) && !isPlaceholder(answer);
}
