import type { Gap } from "../model/field.js";
import { clip, codeBlock, text } from "./text.js";

/** One question for each gap, then the lines to paste into `place` ("the description"). */
export function gapQuestions(gaps: readonly Gap[], place: string): string {
  const questions = gaps.map(({ field, question }, index) => {
    return `${index + 1}. **${text(field)}:** ${text(clip(question, 600))}`;
  });
  const additions = gaps.flatMap(({ add }) => add ?? []);
  if (additions.length === 0) {
    return questions.join("\n");
  }
  return [
    questions.join("\n"),
    `Add this to ${place}, with your own words in place of each \`<…>\`:`,
    codeBlock(additions.join("\n\n")),
  ].join("\n\n");
}

export function answerQuestions(count: number): string {
  const questions = count === 1 ? "the question" : `the ${count} questions`;
  return `answer ${questions} below by editing this issue.`;
}
