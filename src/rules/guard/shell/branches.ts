import { type Shell, subshell } from "./session.js";

const MOST_VALUES = 8;

/** Keeps the value that each branch leaves in a variable, since any of them may be the one that runs. */
export class Branches {
  readonly #shell: Shell;
  readonly #seen = new Map<string, Set<string>>();

  constructor(shell: Shell) {
    this.#shell = shell;
  }

  follow(branch: () => string): string {
    const before = subshell(this.#shell);
    const output = branch();
    for (const [name, value] of before.variables) {
      if (this.#shell.variables.get(name) !== value) {
        const seen = this.#seen.get(name) ?? [];
        this.#seen.set(name, new Set([...seen, value, ...(before.otherValues.get(name) ?? [])]));
      }
    }
    return output;
  }

  join(): void {
    const { otherValues } = this.#shell;
    for (const [name, seen] of this.#seen) {
      const values = [...seen, ...(otherValues.get(name) ?? [])];
      otherValues.set(name, values.filter(Boolean).slice(0, MOST_VALUES));
    }
  }
}

/** The shells in which a command that mentions such a variable may run instead. */
export function otherShells(shell: Shell, mentions: (name: string) => boolean): Shell[] {
  const mentioned = [...shell.otherValues].filter(([name]) => mentions(name));
  return mentioned.flatMap(([name, values]) =>
    values.map((value) => {
      const other = subshell(shell);
      other.variables.set(name, value);
      other.otherValues.clear();
      return other;
    }),
  );
}
