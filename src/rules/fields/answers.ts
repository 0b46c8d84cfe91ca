const NO_ANSWER = new Set(["no response", "none", "n a", "na", "nothing"]);
const STAND_IN =
  /^(?:tbd|tba|tbc|to ?do|to be (?:decided|determined|defined|confirmed|done)|fixme|wip|x{2,}|placeholder|pending|unknown|not sure|not yet|idk|later|soon|something|stuff|things|misc)$/;
const PUT_OFF =
  /^(?:tbd|lorem ipsum)\b|^(?:will )?(?:revisit|decide|see|do|fill in|figure out|look into)(?: it| this)?(?: later| soon)?$/;
const VAGUE =
  /^(?:improve|fix|do|update|clean up|work on|make)(?: some| the)? (?:things?|stuff|it|this|something|everything)(?: better| work)?(?: later)?$/;
const UNFILLED_HINT = /^<[^<>/@]*>$/;
const LONGEST_STAND_IN = 200;

/** Blank, or what an issue form writes for a field that was skipped. */
export function isNoAnswer(value: string): boolean {
  const trimmed = value.trim();
  // A glob such as `none/**` is an answer.
  const bare = /^[_*`]{0,2}([a-z][a-z /]*[a-z])\.?[_*`]{0,2}$/i.exec(trimmed)?.[1];
  return trimmed === "" || trimmed === "-" || (bare !== undefined && NO_ANSWER.has(wordsOf(bare)));
}

/** Someone's own "none", as against a field that they skipped. */
export function saysNone(value: string): boolean {
  return isNoAnswer(value) && !["", "no response"].includes(wordsOf(value));
}

/** Words that fill a field and say nothing: "TBD", "improve things", an unfilled `<hint>`. */
export function isPlaceholder(value: string): boolean {
  if (value.length > LONGEST_STAND_IN) {
    return false;
  }
  const content = value.trim().replace(/^(?:[-*+]|\d+[.)]) +(?:\[[ xX]\] *)?/, "");
  const words = wordsOf(content);
  return (
    words === "" ||
    UNFILLED_HINT.test(content) ||
    [STAND_IN, PUT_OFF, VAGUE].some((pattern) => pattern.test(words))
  );
}

/** Lower-case words with single spaces: the form in which spellings are compared. */
export function wordsOf(value: string): string {
  return value
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}
