import { canonicalJson } from "../../model/digest.js";

/** By code unit, which unlike a locale's order is the same on every machine. */
export function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

export function sortedSet(values: Iterable<string>): string[] {
  return [...new Set(values)].sort();
}

/** The item of the highest rank. Content settles a tie, so the order of the facts never matters. */
export function highest<T>(items: readonly T[], rank: (item: T) => number): T | undefined {
  return items.toSorted(
    (a, b) => rank(b) - rank(a) || compareText(canonicalJson(a), canonicalJson(b)),
  )[0];
}

export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) {
      group.push(item);
    } else {
      groups.set(key, [item]);
    }
  }
  return groups;
}
