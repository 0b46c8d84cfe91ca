const REFERENCE = String.raw`(?:[\w.-]+/[\w.-]+)?#\d+|GH-\d+|https?://\S+/(?:issues|pull)/\d+`;
const CLOSING = new RegExp(
  String.raw`\b(close[sd]?|fix(?:e[sd])?|resolve[sd]?)(: *| +)(${REFERENCE})`,
  "gi",
);
const SKIPS_CI = /\[((?:skip|no) ci|ci skip|skip actions|actions skip)\]/gi;

/**
 * For words that end up in a commit message, where backticks quote nothing. They still read the
 * same, but close no issue and skip no workflow.
 */
export function withoutDirectives(words: string): string {
  return words.replace(CLOSING, "$1$2($3)").replace(SKIPS_CI, "($1)");
}
