import { digestOf } from "../../model/digest.js";

const LENGTH = 12;
const WORDS_COMPARED = 40;

const QUOTED = /"[^"\n]{0,200}"|(?<![\p{L}\p{N}])'[^'\n]{0,200}'|`[^`\n]{0,200}`/gu;
/** A word with a digit, a path or an address, or hexadecimal that happens to have no digit. */
const VARIES = /[\p{N}/\\@]|^[a-f]{6,}$/u;
/** These scripts put no space round a number, which would take the whole sentence with it. */
const UNSPACED = /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Thai}]+/gu;
const SEPARATORS = /[\s=,;()[\]{}<>]+/;
const OUTER_PUNCTUATION = /^[.:!?'"]{1,5}|[.:!?'"]{1,5}$/g;

export function fingerprintOf(...parts: (string | null)[]): string {
  return digestOf(parts).slice(0, LENGTH);
}

/** A message without what differs between two errors of one kind: ids, numbers, paths and values. */
export function templateOf(message: string): string {
  return message
    .toLowerCase()
    .replace(QUOTED, " ")
    .replace(UNSPACED, " $& ")
    .split(SEPARATORS)
    .map((word) => word.replace(OUTER_PUNCTUATION, ""))
    .filter((word) => word !== "" && !VARIES.test(word))
    .slice(0, WORDS_COMPARED)
    .join(" ");
}
