import { INVISIBLE } from "../../typography.js";
import type { ConfigError } from "../error.js";

export type Path = readonly PropertyKey[];

/** Something to say about the value at a path. */
export interface Problem {
  path: Path;
  message: string;
}

export interface Place {
  file: string;
  line: number;
}

export type Mapping = Place & { kind: "mapping"; entries: Map<string, Tree> };

/** YAML with the place of every value. A value in a mapping has the place of its key. */
export type Tree =
  | (Place & { kind: "scalar"; value: unknown })
  | (Place & { kind: "list"; items: Tree[] })
  | Mapping;

const MAX_QUOTED = 60;

export function isBlank(tree: Tree): boolean {
  return tree.kind === "scalar" && tree.value === null;
}

/** A key with nothing after it counts as absent, unless `keeps` holds for its path. */
export function plainValue(tree: Tree, keeps: (path: Path) => boolean, path: Path = []): unknown {
  if (tree.kind === "scalar") {
    return tree.value;
  }
  if (tree.kind === "list") {
    return tree.items.map((item, index) => plainValue(item, keeps, [...path, index]));
  }
  const entries = [...tree.entries].filter(
    ([key, value]) => !isBlank(value) || keeps([...path, key]),
  );
  return Object.fromEntries(
    entries.map(([key, value]) => [key, plainValue(value, keeps, [...path, key])]),
  );
}

export function treeAt(root: Tree, path: Path): Tree | undefined {
  return path.reduce(childOf, root);
}

function childOf(tree: Tree | undefined, key: PropertyKey): Tree | undefined {
  if (tree?.kind === "list") {
    return tree.items[Number(key)];
  }
  return tree?.kind === "mapping" ? tree.entries.get(String(key)) : undefined;
}

/** Places a problem at its value or, if that is missing, at the nearest thing around it. */
export function placeProblem(root: Tree, { path, message }: Problem): ConfigError {
  let nearest = root;
  for (const key of path) {
    nearest = childOf(nearest, key) ?? nearest;
  }
  return { file: nearest.file, line: nearest.line, path: pathText(path), message };
}

export function pathText(path: Path): string {
  const parts = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${shorten(key)}`));
  return parts.join("").replace(/^\./, "");
}

export function quote(value: unknown): string {
  return `\`${shorten(value)}\``;
}

function shorten(value: unknown): string {
  const text = String(value);
  const shown = text.slice(0, MAX_QUOTED).replace(INVISIBLE, "<zero-width space>");
  return shown.replace(/\s/g, " ") + (text.length > MAX_QUOTED ? "…" : "");
}
