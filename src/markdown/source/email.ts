import type { Line } from "./lines.js";

const ATTRIBUTION =
  /(?:\bwrote|\bwrites|a écrit|escribió|escreveu|ha scritto|写道)\s?[:：]$|\b(?:schrieb|schreef|skrev)\b.*:$|@.*>\s?:$/i;
const DIVIDER = /^-{2,} ?(?:original|forwarded|ursprüngliche|message d'origine|mensaje original)/i;
const SENDER = /^\**(?:from|von|de|da|van)\s?:/i;
const NEXT_HEADER =
  /^\**(?:sent|date|to|subject|gesendet|datum|envoyé|enviado|inviato|verzonden)\b/i;
const LONGEST_HEADER = 500;

/** Drops the earlier message that a mail program appends to a reply without quote marks. */
export function withoutQuotedEmail(lines: Line[]): Line[] {
  const filled = lines.filter((line) => line.text.trim() !== "");
  const start = filled.find((line, index) => {
    return line.kind === "prose" && startsQuote(line.text.trim(), filled[index + 1]?.text ?? "");
  });
  return start === undefined ? lines : lines.slice(0, lines.indexOf(start));
}

function startsQuote(line: string, next: string): boolean {
  if (line.length > LONGEST_HEADER) {
    return false;
  }
  if (DIVIDER.test(line) || (SENDER.test(line) && NEXT_HEADER.test(next))) {
    return true;
  }
  // Where the earlier message has quote marks, the reply may go on below it.
  return ATTRIBUTION.test(line) && !next.trimStart().startsWith(">");
}
