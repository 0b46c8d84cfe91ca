import { formsAt } from "../json-schema.js";
import { isBlank, type Path, type Tree } from "./tree.js";

/** As in Probot: mappings merge key by key, lists join with the shared items first, else `own` wins. */
export function inherit(shared: Tree, own: Tree, path: Path = []): Tree {
  if (isBlank(own) || isBlank(shared)) {
    return isBlank(own) ? shared : own;
  }
  if (isJoined(path)) {
    const items = [shared, own].flatMap((tree) => (tree.kind === "list" ? tree.items : tree));
    return { file: own.file, line: own.line, kind: "list", items };
  }
  if (shared.kind !== "mapping" || own.kind !== "mapping") {
    return own;
  }
  const entries = new Map(shared.entries);
  for (const [key, value] of own.entries) {
    const base = entries.get(key);
    entries.set(key, base ? inherit(base, value, [...path, key]) : value);
  }
  return { ...own, entries };
}

/** The schema says what is a list, since a single item may be written bare. */
function isJoined(path: Path): boolean {
  // A chain is an order of preference, which a repository could never change by adding to its end.
  const isChain = path[0] === "agents" && path[1] === "chain";
  return !isChain && formsAt(path).some((form) => form.type === "array");
}
