import type { Family } from "../../model/proposals/family.js";
import type { Signal } from "../../model/proposals/proposal.js";
import { wordsOf } from "../fields/answers.js";

export const SIMILAR = 0.5;

/** They are in any two titles. */
const FILLERS = new Set(
  "a an and are as at be by for from has have in is it its of on or that the this to was when with".split(
    " ",
  ),
);

/** What says which thing a proposal is about: a report's own words, or else its title. */
export function wordingOf({ reported, title }: Pick<Signal, "reported" | "title">): string {
  return reported?.summary ?? title;
}

/** Its wording is a sender's, so the same thing may come again in other words. */
export function isFreelyWorded(family: Family): boolean {
  return family === "finding" || family === "runtime_error";
}

export function titleWords(title: string): Set<string> {
  const words = wordsOf(title).split(" ");
  return new Set(words.filter((word) => word !== "" && !FILLERS.has(word)).map(singular));
}

export function jaccard(one: ReadonlySet<string>, other: ReadonlySet<string>): number {
  const shared = [...one].filter((word) => other.has(word)).length;
  return shared === 0 ? 0 : shared / (one.size + other.size - shared);
}

function singular(word: string): string {
  return word.replace(/(?<=\p{L}{2}[^s])s$/u, "");
}
