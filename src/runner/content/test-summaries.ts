import type { TestCounts } from "../../model/observation.js";

/** Lines whose every count stands before its word: `2 passed, 1 skipped`. */
const COUNT_FIRST = [
  /^Tests: +\d+ .*total$/, // Jest
  /^ +Tests +\d+ .*\(\d+\)$/, // Vitest
  /^ +\d+ (?:passing \(\d+\w+\)|pending|failing)$/, // Mocha
  /^ +\d+ tests? (?:passed|failed|skipped|todo)$/, // AVA
  /^test result: (?:ok|FAILED)\. /, // Cargo
  /^(?:=+ )?\d+ [a-z]+(?:, \d+ [a-z]+)* in \d+\.\d+s/, // pytest
];
const COUNT_AND_WORD = /(?<count>\d{1,9}) (?:tests? )?(?<word>[a-z]+)/g;

/** Lines with one word, and after it a count if it is not one. */
const WORD_FIRST = [
  /^[#ℹ] (?<word>pass|fail|skipped|todo) +(?<count>\d{1,9})$/, // node --test, tape
  /^ +(?<word>Passed|Skipped): +(?<count>\d{1,9})$/, // uvu
  /^ *--- (?<word>PASS|FAIL|SKIP): /, // go test -v
];

const JASMINE = /^(\d{1,9}) specs?, (\d{1,9}) failures?(?:, (\d{1,9}) pending specs?)?$/;

/** tape has counted these as passed too. */
const TAPE_SKIPS = /^# skip +(\d{1,9})$/;

/** What one line of a test tool's output adds to the counts. Null for any other line. */
export function countsOn(line: string): Partial<TestCounts> | null {
  const [, specs, failures, pending = "0"] = JASMINE.exec(line) ?? [];
  if (specs !== undefined) {
    const [failed, skipped] = [Number(failures), Number(pending)];
    return { passed: Number(specs) - failed - skipped, failed, skipped };
  }
  const [, skips] = TAPE_SKIPS.exec(line) ?? [];
  if (skips !== undefined) {
    return { passed: -Number(skips), skipped: Number(skips) };
  }
  let counts: Partial<TestCounts> | null = null;
  for (const { word = "", count = "1" } of talliesOn(line)) {
    const kind = kindOf(word);
    if (kind !== null) {
      counts ??= {};
      counts[kind] = (counts[kind] ?? 0) + Number(count);
    }
  }
  return counts;
}

function talliesOn(line: string): { word?: string; count?: string }[] {
  if (COUNT_FIRST.some((summary) => summary.test(line))) {
    return [...line.matchAll(COUNT_AND_WORD)].map(({ groups = {} }) => groups);
  }
  return WORD_FIRST.map((summary) => summary.exec(line)?.groups ?? {});
}

function kindOf(word: string): keyof TestCounts | null {
  if (/^pass/i.test(word)) {
    return "passed";
  }
  if (/^fail/i.test(word)) {
    return "failed";
  }
  return /^(?:skip|pending|todo|ignored|xfailed)/i.test(word) ? "skipped" : null;
}
