const MAX_VALUE = 200;
const MAX_PROSE = 500;
const MAX_LISTED = 5;

/** Someone's words on one bounded line, with nothing in them that a terminal would obey. */
export function prose(value: string, max = MAX_PROSE): string {
  return shortened(value, max)
    .replace(/[\r\n\t\u2028\u2029]+/g, " ")
    .replace(/[\p{Cc}\p{Cs}\p{Bidi_C}]/gu, "\ufffd");
}

export function sentence(value: string): string {
  const line = prose(value).trim();
  return /[.?!…]$/.test(line) ? line : `${line}.`;
}

/** A literal value in a reason. It can't end its own quotation. */
export function quote(value: string): string {
  return `\`${prose(value, MAX_VALUE).replaceAll("`", "'")}\``;
}

/** "a, b and c", or "a, b and 3 more". */
export function listOf(items: readonly string[], conjunction = "and"): string {
  const shown = items.slice(0, MAX_LISTED);
  const parts = items.length > MAX_LISTED ? [...shown, `${items.length - MAX_LISTED} more`] : shown;
  if (parts.length < 2) {
    return parts.join("");
  }
  return `${parts.slice(0, -1).join(", ")} ${conjunction} ${parts.at(-1)}`;
}

export function shortSha(commit: string): string {
  return commit.slice(0, 7);
}

/** With the commit named, it is never refused for coming too soon after a push. */
export function approveCommand(head: string): string {
  return quote(`/approve ${shortSha(head)}`);
}

function shortened(value: string, max: number): string {
  if (value.length <= max) {
    return value;
  }
  // The cut may fall inside a surrogate pair.
  return `${value.slice(0, max - 1).replace(/\p{Cs}$/u, "")}…`;
}
