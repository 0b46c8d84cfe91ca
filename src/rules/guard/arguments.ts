export interface Syntax {
  /** The options that take a value, separated by spaces: `-m --message`. */
  valued?: string;
  /** Options end at the first operand, as they do for a program that runs another. */
  stopsAtOperand?: boolean;
  /** `-force` is one option, not five. */
  singleDash?: boolean;
}

/** Whether a name is in a list that spaces separate. */
export function isAmong(name: string, names: string): boolean {
  return names.includes(name) && names.split(" ").includes(name);
}

/** A command's arguments, however its options are split, joined or ordered. */
export class Arguments {
  readonly operands: string[] = [];
  /** The operands after `--`, or null when there is none. */
  afterDashes: string[] | null = null;
  /** The places of operands that follow a bare option, and so may be a value that it takes. */
  readonly maybeValues = new Set<number>();
  readonly #options: { name: string; value: string | null }[] = [];

  constructor(words: readonly string[], syntax: Syntax = {}) {
    const valued = new Set(syntax.valued?.split(" "));
    let followsOption = false;
    for (let index = 0; index < words.length; index += 1) {
      const word = words[index] ?? "";
      if (word === "--") {
        this.afterDashes = words.slice(index + 1);
        this.operands.push(...this.afterDashes);
        break;
      }
      if (word.startsWith("-") && word.length > 1) {
        const tookNext = this.#readOption(word, words[index + 1] ?? "", valued, syntax);
        index += Number(tookNext);
        followsOption = !tookNext && !word.includes("=");
        continue;
      }
      if (syntax.stopsAtOperand) {
        this.operands.push(...words.slice(index));
        break;
      }
      if (followsOption) {
        this.maybeValues.add(this.operands.length);
      }
      followsOption = false;
      this.operands.push(word);
    }
  }

  /** Whether any of these options is given, and not switched off as `--dry-run=false` is. */
  has(names: string): boolean {
    return this.#given(names).some(({ value }) => value !== "false" && value !== "none");
  }

  /** For programs that take any clear start of a long option, as git and GNU tools do. */
  hasStartOf(longName: string): boolean {
    return this.#options.some(({ name }) => name.length > 3 && longName.startsWith(name));
  }

  values(names: string): string[] {
    return this.#given(names).flatMap(({ value }) => value ?? []);
  }

  value(names: string): string | undefined {
    return this.values(names).at(-1);
  }

  #given(names: string): { name: string; value: string | null }[] {
    const wanted = names.split(" ");
    return this.#options.filter(({ name }) => wanted.includes(name));
  }

  /** True when it takes the next word as its value. */
  #readOption(word: string, next: string, valued: ReadonlySet<string>, syntax: Syntax): boolean {
    if (word.startsWith("--") || syntax.singleDash || valued.has(word)) {
      const equals = word.indexOf("=");
      if (equals !== -1) {
        this.#options.push({ name: word.slice(0, equals), value: word.slice(equals + 1) });
        return false;
      }
      this.#options.push({ name: word, value: valued.has(word) ? next : null });
      return valued.has(word);
    }
    for (let index = 1; index < word.length; index += 1) {
      const name = `-${word[index]}`;
      if (valued.has(name)) {
        const attached = word.slice(index + 1);
        this.#options.push({ name, value: attached || next });
        return attached === "";
      }
      this.#options.push({ name, value: null });
    }
    return false;
  }
}
