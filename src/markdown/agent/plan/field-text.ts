import { inline } from "../../gate/inline.js";
import { code } from "../../text.js";

/** A word runs on through the spaces of a code span. */
const WORD = /(?:`[^`]*`|[^ ])+/g;
const OPENING = /^[("']*/;
const CLOSING = /[.,;:!?)"']*$/;

/**
 * An agent's line as the value of a unit's field. Whatever GitHub would act on goes in backticks,
 * since an escape would be read back as part of the value, and so reach every card and brief.
 */
export function fieldText(line: string): string {
  return line.replace(WORD, (word, at: number) => (isInert(word, at === 0) ? word : asCode(word)));
}

function isInert(word: string, isFirst: boolean): boolean {
  const inPlace = isFirst ? word : `a ${word}`;
  return inline(inPlace) === inPlace;
}

/** A sentence's punctuation stays outside. */
function asCode(word: string): string {
  const opening = OPENING.exec(word)?.[0] ?? "";
  const rest = word.slice(opening.length);
  const core = rest.replace(CLOSING, "");
  return core === ""
    ? code(word)
    : opening + code(core.replace(/`([^`]+)`/g, "$1")) + rest.slice(core.length);
}
