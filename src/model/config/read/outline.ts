import { isBlank, type Path, type Tree } from "./tree.js";

/** A part of the file that may be faulty in other ways, with where it is. */
export interface Part {
  tree: Tree;
  path: Path;
}

export function field({ tree, path }: Part, key: string): Part | null {
  const value = tree.kind === "mapping" ? tree.entries.get(key) : undefined;
  return value && !isBlank(value) ? { tree: value, path: [...path, key] } : null;
}

export function scalarOf(part: Part, key: string): unknown {
  const tree = field(part, key)?.tree;
  return tree?.kind === "scalar" ? tree.value : undefined;
}

/** The items under a key. One that is written bare counts as the only item. */
export function itemsOf(part: Part, key: string): Part[] {
  const list = field(part, key);
  if (list?.tree.kind !== "list") {
    return list ? [list] : [];
  }
  return list.tree.items.map((tree, index) => ({ tree, path: [...list.path, index] }));
}

export interface Outline {
  projects: Part[];
  chains: Part[];
  endpoints: Part[];
  patterns: Part[];
  operators: Part[];
}

export function outlineOf(tree: Tree): Outline {
  const projects = itemsOf({ tree, path: [] }, "projects");
  const chains = projects.flatMap((project) => itemsOf(project, "vac_chains"));
  const endpoints = chains.flatMap((chain) => itemsOf(chain, "endpoints"));
  const secrets = field({ tree, path: [] }, "secrets");
  const patterns = secrets ? itemsOf(secrets, "patterns") : [];
  const operators = itemsOf({ tree, path: [] }, "operators");
  return { projects, chains, endpoints, patterns, operators };
}
