import type { z } from "zod";
import { nearest } from "../../nearest.js";
import { configSections, formsAt } from "../json-schema.js";
import { isBlank, type Path, type Problem, quote, type Tree, treeAt } from "./tree.js";

type Issue = z.core.$ZodIssue;

/** A hint takes work, and nobody reads this many. */
const MAX_HINTED_KEYS = 20;

const TYPE_NAMES: Record<string, string> = {
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "`true` or `false`",
  array: "a list, with `- ` before each item",
  object: "a mapping of keys to values",
  record: "a mapping of keys to values",
};

/** Words for zod's bounds, in the form that the schema's own messages have. */
export function boundMessage(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === "too_small") {
    return `is too small; it must be ${issue.inclusive ? "at least" : "more than"} ${issue.minimum}`;
  }
  return issue.code === "too_big" ? `is too large; it must be at most ${issue.maximum}` : undefined;
}

/** Turns zod's issues into sentences that name the key and the fix. */
export function explainIssues(root: Tree, issues: readonly Issue[], base: Path = []): Problem[] {
  const problems = issues.flatMap((issue) => explain(root, issue, [...base, ...issue.path]));
  // A key that is missing because it is misspelt is one mistake, not two.
  const meant = new Set(problems.map((problem) => problem.meant));
  return problems.filter(({ path }) => !meant.has(path.join("\n")));
}

function explain(root: Tree, issue: Issue, path: Path): (Problem & { meant?: string })[] {
  if (issue.code === "unrecognized_keys") {
    return issue.keys.map((key, index) =>
      index < MAX_HINTED_KEYS
        ? unknownKey(key, path)
        : { path: [...path, key], message: `${quote(key)} is not a key here; remove it.` },
    );
  }
  const tree = treeAt(root, path);
  if (issue.code === "invalid_union" && tree && !isBlank(tree)) {
    const meantForms = issue.errors.filter((form) => !form.some(isWrongKind));
    const [closest] = meantForms.sort((a, b) => misfit(a) - misfit(b));
    if (closest) {
      return explainIssues(root, closest, path);
    }
  }
  return [{ path, message: `${describe(issue, path, tree)}.`.replace(/\?\.$/, "?") }];
}

function describe(issue: Issue, path: Path, tree: Tree | undefined): string {
  const key = quote(path.findLast((part) => typeof part === "string"));
  const isItem = typeof path.at(-1) === "number";
  const subject = isItem ? `An item of ${key}` : key;
  // A kind of record may be named by a blank key, and be faulty all the same.
  if (!tree || (isBlank(tree) && issue.code !== "custom")) {
    return isItem ? `${subject} is empty; remove it` : `${key} is missing; add it`;
  }
  if (isWrongKind({ ...issue, path: [] })) {
    return wrongKind(subject, issue, tree);
  }
  const shown = tree.kind === "scalar" && tree.value !== "" && !isBlank(tree);
  return `${shown ? `${quote(tree.value)} in ${key}` : subject} ${issue.message}`;
}

function wrongKind(subject: string, issue: Issue, tree: Tree): string {
  const { types, values } = expectations(issue);
  const found = tree.kind === "scalar" ? quote(tree.value) : `a ${tree.kind}`;
  const isScalar = tree.kind === "scalar";
  // Where a bare item will do, a list is not what is lacking.
  const wanted = types.length > 1 && isScalar ? types.filter((type) => type !== "array") : types;
  const allowed = [
    ...new Set([...wanted.flatMap((type) => TYPE_NAMES[type] ?? []), ...values.map(quote)]),
  ];
  if (isScalar && typeof tree.value === "string" && /^(?:[\d.]+|true|false)$/.test(tree.value)) {
    return `${subject} must be ${either(allowed)}, not the text ${found}; write it without quotes`;
  }
  const statement = `${subject} must be ${either(allowed)}, not ${found}`;
  const guess = isScalar ? nearest(String(tree.value), values) : null;
  if (guess !== null && guess.length > 1) {
    return `${statement}; did you mean ${quote(guess)}?`;
  }
  return types.includes("string") && isScalar ? `${statement}; put it in quotes` : statement;
}

function either(choices: readonly unknown[]): string {
  const last = choices.at(-1);
  return choices.length > 1 ? `${choices.slice(0, -1).join(", ")} or ${last}` : String(last);
}

function expectations(issue: Issue): { types: string[]; values: string[] } {
  const leaves = leavesOf(issue);
  return {
    types: leaves.flatMap((leaf) => (leaf.code === "invalid_type" ? leaf.expected : [])),
    values: leaves.flatMap((leaf) =>
      leaf.code === "invalid_value" ? leaf.values.map(String) : [],
    ),
  };
}

function leavesOf(issue: Issue): Issue[] {
  return issue.code === "invalid_union" ? issue.errors.flat().flatMap(leavesOf) : [issue];
}

/** The value is not of this form at all, as against being of it and faulty. */
function isWrongKind(issue: Issue): boolean {
  if (issue.path.length > 0) {
    return false;
  }
  if (issue.code === "invalid_union") {
    return issue.errors.every((form) => form.some(isWrongKind));
  }
  return issue.code === "invalid_type" || issue.code === "invalid_value";
}

/** Of several mappings, the one that was meant knows most of the keys. */
function misfit(issues: readonly Issue[]): number {
  return issues.flatMap((issue) => (issue.code === "unrecognized_keys" ? issue.keys : [])).length;
}

function unknownKey(key: string, parent: Path): Problem & { meant?: string } {
  const path = [...parent, key];
  const keys = [...new Set(formsAt(parent).flatMap((form) => Object.keys(form.properties ?? {})))];
  if (keys.includes(key)) {
    return { path, message: `${quote(key)} can't be combined with the keys beside it; remove it.` };
  }
  const guess = nearest(key, keys);
  if (guess !== null) {
    const message = `${quote(key)} is not a key; did you mean ${quote(guess)}?`;
    return { path, message, meant: [...parent, guess].join("\n") };
  }
  const below = keys.flatMap((child) => formsAt([...parent, child]));
  const home = [...below, ...configSections()].find(
    (section) => section.title && Object.hasOwn(section.properties ?? {}, key),
  );
  const fix = home
    ? `it belongs to the ${home.title?.toLowerCase()}, so check its indentation`
    : `use ${either(keys.map(quote))}`;
  return { path, message: `${quote(key)} is not a key here; ${fix}.` };
}
