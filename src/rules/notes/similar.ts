const LEAST_SHARED = 0.75;
const FILLER = new Set(["a", "an", "the", "we", "i"]);
/** One of these can turn a note into its opposite. */
const PIVOT = /^(?:no|not|never|cannot|without|avoid)$|n['’]t$|\d/;

/** Nearly the same words in the same order, with no negation or number that differs. */
export function isNearDuplicate(one: string, other: string): boolean {
  const [ours, theirs] = [wordsIn(one), wordsIn(other)];
  const shared = ours.filter((word) => theirs.includes(word));
  const differing = [...ours, ...theirs].filter((word) => !shared.includes(word));
  return (
    shared.length / (shared.length + differing.length) >= LEAST_SHARED &&
    shared.join(" ") === theirs.filter((word) => shared.includes(word)).join(" ") &&
    !differing.some((word) => PIVOT.test(word))
  );
}

function wordsIn(text: string): string[] {
  const words = text.toLowerCase().match(/[\p{L}\p{N}]+(?:['’]t\b)?/gu) ?? [];
  return [...new Set(words)].filter((word) => !FILLER.has(word));
}
