import type { FieldValues } from "../../model/field.js";
import type { Uses } from "../../model/records/kind.js";
import type { NamedUse } from "../../model/records/record.js";
import { wordsOf } from "../fields/answers.js";
import { fieldKey } from "./contract.js";

const DENIAL = /(?:^| )(?:no|not|never|without)(?: any)?$/;
const LONGEST_DENIAL = " without any".length;
/** Scripts that put no space between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;

/**
 * The strictest listed use that a record names, or null. Its Risk may speak of anything, and only
 * its Tool or Purpose can make it free. "No customer data" is left for a person to judge.
 */
export function namedUse(values: FieldValues, uses: Uses): NamedUse | null {
  const { [fieldKey("Risk")]: _risk, ...described } = values;
  const all = clausesOf(Object.values(described));
  const aims = clausesOf([values[fieldKey("Tool")], values[fieldKey("Purpose")]]);
  const rulings = [
    ["forbidden", uses.forbidden.find((phrase) => isAffirmed(phrase, all))],
    ["review", [...uses.review, ...uses.forbidden].find((phrase) => isNamed(phrase, all))],
    ["free", uses.free.find((phrase) => isAffirmed(phrase, aims))],
  ] as const;
  for (const [ruling, phrase] of rulings) {
    if (phrase !== undefined) {
      return { ruling, phrase };
    }
  }
  return null;
}

/** A denial does not reach past the end of its clause: "Approved: no. Customer data is sent." */
function clausesOf(answers: readonly (string | undefined)[]): string[] {
  return answers.flatMap((answer) => answer?.split(/[.,;!?]\s|\n\s*[-*+\n]/) ?? []).map(comparable);
}

function comparable(words: string): string {
  return wordsOf(words.normalize("NFKC"));
}

function isNamed(phrase: string, clauses: readonly string[]): boolean {
  return leadIns(phrase, [clauses.join(" ")]).length > 0;
}

function isAffirmed(phrase: string, clauses: readonly string[]): boolean {
  return leadIns(phrase, clauses).some((before) => !DENIAL.test(before.slice(-LONGEST_DENIAL)));
}

/** The text before each place where the phrase stands as whole words. */
function leadIns(phrase: string, clauses: readonly string[]): string[] {
  const edge = UNSPACED.test(phrase) ? "" : " ";
  const wanted = edge + comparable(phrase) + edge;
  return clauses.flatMap((clause) => ` ${clause} `.split(wanted).slice(0, -1));
}
