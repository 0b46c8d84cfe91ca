import { ANY, nameStep } from "../../../model/glob/wildcard.js";
import { UNKNOWN } from "../marks.js";

const LONGEST = 300;

/** `${value%pattern}` and its kin: `#` trims the start and `%` the end, and twice trims the most. */
export function trimmed(value: string, operator: string, pattern: string): string {
  if (value.length + pattern.length > LONGEST || pattern.includes("$")) {
    return UNKNOWN;
  }
  const step = nameStep(pattern);
  const lengths = Array.from({ length: value.length + 1 }, (_none, length) => length);
  for (const length of operator.length === 2 ? lengths.reverse() : lengths) {
    const atStart = operator.startsWith("#");
    const split = atStart ? length : value.length - length;
    const [start, end] = [value.slice(0, split), value.slice(split)];
    if (step === ANY || step(atStart ? start : end)) {
      return atStart ? end : start;
    }
  }
  return value;
}
