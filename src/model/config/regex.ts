import { messageOf } from "../user-error.js";

/*
 * Users' patterns run on whole logs and diffs, in an engine that backtracks. This check is
 * cautious: it refuses the shapes that blow up, and with them a few that happen to be safe.
 */

const MAX_LENGTH = 1_000;
/** The ways to match that an open-ended repeat is counted as, and the most that a pattern may have. */
const OPEN_ENDED = 1_000;
const MAX_WAYS = 20 * OPEN_ENDED;

const TOKEN =
  /(?<atom>\\x\w{2}|\\u\w{4}|\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?(?:<?[=!]|<\w+>|:))?|.)(?<repeat>[*+?]|\{\d+(?:,\d*)?\})?\??/gs;

const CHARACTERS = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code));

interface Token {
  atom: string;
  min: number;
  max: number;
}

/** Why a user's regular expression can't be run on users' text. */
export function regexProblem(pattern: string): string | null {
  if (pattern.length > MAX_LENGTH) {
    return `is longer than the limit of ${MAX_LENGTH} characters for a pattern; split it`;
  }
  let regex: RegExp;
  try {
    regex = new RegExp(pattern);
  } catch (error) {
    const cause = messageOf(error).split(": ").at(-1);
    return `is not a JavaScript regular expression (${cause}); mend it, or escape the character with \\`;
  }
  const tokens = tokensOf(pattern);
  if (tokens.some(({ atom }) => /^\\[1-9k]$/.test(atom))) {
    return "has a backreference, which can take very long; spell the text out";
  }
  if (repeatsChoice(tokens)) {
    return "repeats a group that itself repeats or branches, which can take very long; repeat one character class, as in [a-z-]+";
  }
  if (hasRivalRepeats(tokens) || waysToBranch(tokens) > MAX_WAYS) {
    return "can match the same text in too many ways, which can take very long; narrow its repeats, as in [a-z]{20,40}";
  }
  return regex.test("") ? "matches empty text; make it require at least one character" : null;
}

function tokensOf(pattern: string): Token[] {
  return Array.from(pattern.matchAll(TOKEN), ({ groups }) => {
    const [min, max] = boundsOf(groups?.repeat);
    return { atom: groups?.atom ?? "", min, max };
  });
}

function boundsOf(repeat = "{1}"): [number, number] {
  const braces = { "*": "{0,}", "+": "{1,}", "?": "{0,1}" }[repeat] ?? repeat;
  const [min, max = min] = braces.slice(1, -1).split(",");
  return [Number(min), max === "" ? Number.POSITIVE_INFINITY : Number(max)];
}

/** `(a|a)(a|a)…`: each group multiplies the ways by its number of alternatives. */
function waysToBranch(tokens: readonly Token[]): number {
  const open: number[] = [];
  let ways = 1;
  for (const { atom } of tokens) {
    if (atom.startsWith("(")) {
      open.push(1);
    } else if (atom === "|") {
      open.push((open.pop() ?? 1) + 1);
    } else if (atom === ")") {
      ways *= open.pop() ?? 1;
    }
  }
  return ways;
}

/** `(a+)+` and `(a|a)*`. */
function repeatsChoice(tokens: readonly Token[]): boolean {
  const groupHasChoice: boolean[] = [];
  for (const { atom, min, max } of tokens) {
    if (atom.startsWith("(")) {
      groupHasChoice.push(false);
      continue;
    }
    const inner = atom === ")" && groupHasChoice.pop() === true;
    if (inner && max > 1) {
      return true;
    }
    if (inner || atom === "|" || min !== max) {
      groupHasChoice.fill(true);
    }
  }
  return false;
}

/** `\w+\w+!` and `.*a.*b`: repeats that compete for the same characters, before something can fail. */
function hasRivalRepeats(tokens: readonly Token[]): boolean {
  let rivals: { characters: string[]; ways: number }[] = [];
  for (const [index, { atom, min, max }] of tokens.entries()) {
    if (atom.startsWith("(") || (atom === ")" && min === max) || /^(?:[|^$]|\\[bB])$/.test(atom)) {
      continue;
    }
    const regex = new RegExp(atom === ")" ? "[^]" : atom);
    const sharing = rivals.filter((rival) => rival.characters.some((one) => regex.test(one)));
    const rivalWays = Math.max(1, ...sharing.map((rival) => rival.ways));
    const ways = rivalWays * Math.min(max - min + 1, OPEN_ENDED);
    if (ways > MAX_WAYS && index < tokens.length - 1) {
      return true;
    }
    rivals = min > 0 ? sharing : rivals;
    if (min !== max) {
      rivals.push({ characters: CHARACTERS.filter((one) => regex.test(one)), ways });
    }
  }
  return false;
}
