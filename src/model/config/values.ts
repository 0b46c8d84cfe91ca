import { z } from "zod";
import { globProblem } from "../glob.js";
import { durationMs } from "./duration.js";

/*
 * The kinds of value that the sections share. A problem is worded to follow the value at fault:
 * "`../x`" + " leaves the repository; start it at the repository's root".
 */

const MAX_ID_LENGTH = 100;

export const text = z.string().regex(/\S/, "is empty; write a value, or remove the key");

/** Text for which `problemOf` finds no problem. */
export function checkedText(problemOf: (value: string) => string | null): z.ZodString {
  return z.string().superRefine((value, context) => {
    const message = problemOf(value);
    if (message !== null) {
      context.addIssue({ code: "custom", message });
    }
  });
}

/** Ids name log files and stand in commands, so they keep to what is safe in both. */
export const id = z
  .string()
  .max(MAX_ID_LENGTH, `is longer than ${MAX_ID_LENGTH} characters; shorten it`)
  .regex(
    /^[A-Za-z0-9][A-Za-z0-9._-]*$/,
    "is not an id; use letters, digits, dots, dashes and underscores, and start with a letter or a digit",
  );

export function optional<Value>(
  schema: z.ZodType<Value>,
): z.ZodDefault<z.ZodNullable<z.ZodType<Value>>> {
  return schema.nullable().default(null);
}

/** A list, for which a single item may be written bare. */
function listOf<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z.union([z.array(item), item.transform((only) => [only])]);
}

export function optionalList<Item>(item: z.ZodType<Item>): z.ZodPrefault<z.ZodType<Item[]>> {
  return listOf(item).prefault([]);
}

export const count = z.int().min(0);

export function globList(item: z.ZodType<string> = checkedText(globProblem)): z.ZodType<string[]> {
  return listOf(item).refine(
    (globs) => globs.length === 0 || globs.some((glob) => !glob.startsWith("!")),
    'only excludes, so it matches nothing; put "**" before the exclusions',
  );
}

export const globs = globList();

/** A URL, or a path that can only be outside the repository. */
export function isElsewhere(reference: string): boolean {
  return /^(?:[a-z][a-z\d+.-]*:[/\\]|[\w.-]+@[\w.-]+:|~\/|\.\.(?:\/|$))/i.test(reference);
}

/** A path or shell glob in the work tree. */
export const treePath = checkedText((path) =>
  path.startsWith("/") || isElsewhere(path)
    ? "is outside the work tree; give a path from the repository's root, with no leading /"
    : globProblem(path),
);

/** A length of time as people write it, in milliseconds. */
export function duration(examples: string): z.ZodType<number> {
  return z.union([z.string(), z.number()]).transform((written, context) => {
    const ms = durationMs(written);
    if (ms === null) {
      context.addIssue({ code: "custom", message: `is not a length of time; write ${examples}` });
      return z.NEVER;
    }
    return ms;
  });
}
