import { z } from "zod";
import type { Severity } from "../proposals/family.js";

/** Loggers and error trackers name these in several ways. The first name is the documented one. */
const NAMES = {
  message: ["message", "msg", "error", "err", "exception", "title", "value"],
  type: ["type", "name", "error_type", "class"],
  stack: ["stack", "stacktrace", "stack_trace", "traceback"],
  fingerprint: ["fingerprint"],
  level: ["level", "severity"],
} as const;

/** Where a logger puts the error itself, beside its own message. */
const NESTS = ["error", "err", "exception"];

const CRITICAL_LEVELS = ["fatal", "critical", "alert", "emergency", "panic"];
const MILD_LEVELS = ["trace", "debug", "info", "notice"];

const objectSchema = z.record(z.string(), z.unknown());
const wordSchema = z.union([z.string(), z.number().transform(String)]);
const textSchema = z.union([wordSchema, z.array(wordSchema).transform((all) => all.join("\n"))]);

export interface PostedError {
  /** One line. */
  message: string;
  type: string | null;
  stack: string | null;
  fingerprint: string | null;
  severity: Severity;
}

/** Null for what has neither a message nor a stack. Keys that it does not know are ignored. */
export function readPostedError(posted: unknown): PostedError | null {
  const outer = fieldsOf(typeof posted === "string" ? { message: posted } : posted);
  const inner = fieldsOf(NESTS.map((name) => outer[name]).find(isObject));
  const read = (field: keyof typeof NAMES): string | null =>
    textIn(inner, NAMES[field]) ?? textIn(outer, NAMES[field]);
  const said = read("message") ?? read("stack");
  if (said === null) {
    return null;
  }
  const lines = said.split(/\r?\n/);
  // Python names the error last.
  const message = (said.startsWith("Traceback") ? lines.at(-1) : lines[0]) ?? said;
  const stack = read("stack") ?? (lines.length > 1 ? said : null);
  const severity = severityOf(read("level")?.toLowerCase() ?? "");
  return { message, type: read("type"), stack, fingerprint: read("fingerprint"), severity };
}

/** The repository that a body, or one error of a batch, names. */
export function namedRepository(posted: unknown): string | null {
  return textIn(fieldsOf(posted), ["repository", "repo"]);
}

function isObject(value: unknown): boolean {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return isObject(value) ? objectSchema.parse(value) : {};
}

function textIn(fields: Record<string, unknown>, names: readonly string[]): string | null {
  for (const name of names.filter((each) => fields[each] !== undefined)) {
    const text = textSchema.safeParse(fields[name]).data?.trim();
    if (text) {
      return text;
    }
  }
  return null;
}

function severityOf(level: string): Severity {
  if (CRITICAL_LEVELS.includes(level)) {
    return "critical";
  }
  return MILD_LEVELS.includes(level) ? "info" : "warning";
}
