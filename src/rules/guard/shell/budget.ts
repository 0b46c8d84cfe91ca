/** Thrown where a command is too deep or too long to follow to its end. */
export class TooComplex extends Error {
  override readonly name = "TooComplex";
}

const MOST_STEPS = 200_000;
const CHARACTERS_PER_STEP = 100;
const DEEPEST = 40;

const LONGEST_SCRIPT = 2_000_000;
/** The parser gives up at this depth. */
const DEEPEST_PARSED = 256;

/** The parser reads a substitution again for each one around it, and any of them may be nested. */
export function parsingCost(source: string): number {
  if (source.length > LONGEST_SCRIPT) {
    return Number.POSITIVE_INFINITY;
  }
  const passes = source.split(/[$<>]\(|\$\{/, DEEPEST_PARSED).length;
  return (source.length * passes) / CHARACTERS_PER_STEP;
}

/** Bounds the work of one call, since a few loops or doublings can stand for any amount of it. */
export class Budget {
  #stepsLeft = MOST_STEPS;
  #depth = 0;

  spend(steps: number): void {
    this.#stepsLeft -= steps;
    if (this.#stepsLeft < 0) {
      throw new TooComplex();
    }
  }

  /** Pays for handling a text, and gives it back. */
  carry(text: string): string {
    this.spend(text.length / CHARACTERS_PER_STEP);
    return text;
  }

  deeper<Result>(work: () => Result): Result {
    if (this.#depth >= DEEPEST) {
      throw new TooComplex();
    }
    this.#depth += 1;
    const result = work();
    this.#depth -= 1;
    return result;
  }
}
