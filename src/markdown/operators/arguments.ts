import type { Command } from "../../model/command.js";
import type { Written } from "../../rules/operators/request.js";
import { LIST_MARKER } from "../source/items.js";

const ASSIGNMENT = /(?<=^|\s)([A-Za-z][\w-]{0,63})=/g;
const FIELD_LINE = /^(?:\*\*|`)?([A-Za-z][\w-]{0,63})(?:\*\*|`)? ?[:=](?:\*\*)?(.*)$/;
const CLOSERS = new Map([
  ['"', '"'],
  ["'", "'"],
  ["“", "”"],
  ["‘", "’"],
]);

/** Reads what follows `/run`: names first, then `name=value`, and `name: value` lines under it. */
export function readRunArguments({ argument, body }: Pick<Command, "argument" | "body">): Written {
  const inputs: Written["inputs"] = [];
  let found = assignmentFrom(argument, 0);
  const names = argument.slice(0, found?.index).replaceAll("`", "").split(/\s+/).filter(Boolean);
  while (found !== null) {
    const start = found.index + found[0].length;
    const closed = quotedAt(argument, start);
    const next = assignmentFrom(argument, closed?.end ?? start);
    const whole = argument.slice(start, next?.index).trim();
    const isAllQuoted = closed !== null && start + whole.length === closed.end;
    inputs.push([found[1] ?? "", isAllQuoted ? closed.value : whole]);
    found = next;
  }
  return { names, inputs, lines: body.split("\n").flatMap(fieldOn) };
}

function assignmentFrom(line: string, index: number): RegExpExecArray | null {
  ASSIGNMENT.lastIndex = index;
  return ASSIGNMENT.exec(line);
}

/** A value in quotes. They close before a space or the end, and `\"` is a quote inside. */
function quotedAt(line: string, start: number): { value: string; end: number } | null {
  const closer = CLOSERS.get(line.charAt(start));
  if (closer === undefined) {
    return null;
  }
  for (let at = line.indexOf(closer, start + 1); at !== -1; at = line.indexOf(closer, at + 1)) {
    const isLast = at === line.length - 1;
    if (isLast || (line.charAt(at - 1) !== "\\" && /\s/.test(line.charAt(at + 1)))) {
      return { value: line.slice(start + 1, at).replaceAll(`\\${closer}`, closer), end: at + 1 };
    }
  }
  return null;
}

function fieldOn(line: string): Written["lines"] {
  const [, name, rest = ""] = FIELD_LINE.exec(line.replace(LIST_MARKER, "").trim()) ?? [];
  const written = rest.trim();
  const closed = quotedAt(written, 0);
  return name === undefined
    ? []
    : [[name, closed?.end === written.length ? closed.value : written]];
}
