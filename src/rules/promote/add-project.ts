import { dump } from "js-yaml";

const PROJECTS_KEY = /^["']?projects["']?\s*:\s*(?<value>[^#\s].*?)?\s*(?:#.*)?$/;
const ITEM = /^(?<indent> *)-(?: |$)/;

/**
 * Adds a project to a configuration's text, so that the rest keeps its comments and its layout.
 * Null when `projects` is written in a form that has no last line to add after.
 */
export function addProject(source: string, project: object): string | null {
  const newline = source.includes("\r\n") ? "\r\n" : "\n";
  const lines = source.trimEnd().split(/\r?\n/);
  let start = lines.findIndex((line) => PROJECTS_KEY.test(line));
  if (start === -1) {
    start = lines.push("projects:") - 1;
  }
  const value = PROJECTS_KEY.exec(lines[start] ?? "")?.groups?.value;
  if (value === "[]") {
    lines[start] = "projects:";
  } else if (value !== undefined) {
    return null;
  }

  const block = blockAfter(lines, start);
  const indent = block
    .map((line) => ITEM.exec(line)?.groups?.indent)
    .find((each) => each !== undefined);
  const item = dump([project], { lineWidth: -1 }).trimEnd().split("\n");
  lines.splice(start + 1 + block.length, 0, ...item.map((line) => `${indent ?? "  "}${line}`));
  return lines.join(newline) + newline;
}

/** The lines that belong to a top-level key, less the comments and blank lines that follow them. */
function blockAfter(lines: readonly string[], start: number): string[] {
  const rest = lines.slice(start + 1);
  const nextKey = rest.findIndex((line) => /^[^\s#]/.test(line) && !ITEM.test(line));
  const block = nextKey === -1 ? rest : rest.slice(0, nextKey);
  return block.slice(0, block.findLastIndex((line) => /^(?:\s+\S|-)/.test(line)) + 1);
}
