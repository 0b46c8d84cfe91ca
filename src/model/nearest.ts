import { distance } from "fastest-levenshtein";

const MAX_LENGTH = 200;

/** The candidate that `typed` is most likely a slip for, if any is close. */
export function nearest(typed: string, candidates: readonly string[]): string | null {
  const bare = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");
  const word = bare(typed.slice(0, MAX_LENGTH));
  const ranked = candidates
    .map((candidate) => ({ candidate, slips: distance(word, bare(candidate)) }))
    .sort((a, b) => a.slips - b.slips);
  const allowed = word.length < 4 ? 1 : Math.max(2, word.length / 3);
  const match =
    ranked.find(({ slips }) => slips <= allowed) ??
    ranked.find(({ candidate }) => word.length > 1 && isPartOf(word, candidate));
  return match?.candidate ?? null;
}

/** `id` for `project_id`, and `artifact` for `artifacts_expected`. */
function isPartOf(word: string, candidate: string): boolean {
  const parts = candidate.toLowerCase().split(/[_-]/);
  return parts.some((part) => part === word || part === `${word}s`);
}
