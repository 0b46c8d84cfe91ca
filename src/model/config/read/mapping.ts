import type { ConfigError } from "../error.js";
import { type Path, pathText, quote, type Tree } from "./tree.js";

const MERGE_KEY = "<<";

export function keyText(key: Tree | undefined): string {
  return key?.kind === "scalar" ? String(key.value) : "{…}";
}

/** A mapping's entries from its keys and values in turn, with what `<<` merges in. */
export function entriesOf(
  children: readonly Tree[],
  path: Path,
  errors: ConfigError[],
): Map<string, Tree> {
  const entries = new Map<string, Tree>();
  const merged: Tree[] = [];
  for (const [index, value] of children.entries()) {
    const key = children[index - 1];
    if (index % 2 === 0 || !key) {
      continue;
    }
    const name = keyText(key);
    const first = entries.get(name);
    if (name === MERGE_KEY) {
      merged.push(value);
    } else if (first) {
      const message = `${quote(name)} is given twice, first on line ${first.line}; keep one.`;
      errors.push({ file: key.file, line: key.line, path: pathText([...path, name]), message });
    } else {
      entries.set(name, { ...value, line: key.line });
    }
  }
  for (const source of merged.flatMap((value) => (value.kind === "list" ? value.items : value))) {
    if (source.kind === "mapping") {
      addMissing(entries, source.entries);
    } else {
      const message = "`<<` merges only mappings; give it the alias of one, as in `<<: *defaults`.";
      errors.push({ file: source.file, line: source.line, path: pathText(path), message });
    }
  }
  return entries;
}

function addMissing(entries: Map<string, Tree>, others: Map<string, Tree>): void {
  for (const [name, value] of others) {
    if (!entries.has(name)) {
      entries.set(name, value);
    }
  }
}
