import { LIMITS, megabytes } from "../limits.js";
import { decodeText } from "../text.js";
import { messageOf } from "../user-error.js";
import type { ConfigError } from "./error.js";
import { type ExtendsTarget, parseExtends } from "./extends.js";
import { formsAt } from "./json-schema.js";
import { adviceFor } from "./read/advice.js";
import { inherit } from "./read/inherit.js";
import { boundMessage, explainIssues } from "./read/issues.js";
import { outlineOf, scalarOf } from "./read/outline.js";
import { pastedAdvice } from "./read/pasted.js";
import { relationProblems, sizeProblems } from "./read/relations.js";
import { type Path, placeProblem, plainValue, quote, type Tree } from "./read/tree.js";
import { readYaml, type YamlResult } from "./read/yaml.js";
import { type Config, configSchema } from "./schema.js";

export type { ConfigError } from "./error.js";

export interface ConfigSource {
  file: string;
  source: string | Uint8Array;
}

export type ConfigResult =
  | { valid: true; config: Config; errors: []; advice: ConfigError[] }
  | { valid: false; config: null; errors: ConfigError[]; advice: ConfigError[] };

export interface ParseOptions {
  file: string;
  /**
   * The files that `_extends` leads to, nearest first. A chain that stops short is an error.
   * Leave it out where nothing can be fetched: the file is then read alone, and advice says so.
   */
  inherited?: readonly ConfigSource[];
}

const MAX_ERRORS = 200;

export function parseConfig(source: string | Uint8Array, options: ParseOptions): ConfigResult {
  const files = [{ file: options.file, source }, ...(options.inherited ?? [])].map(readSource);
  const errors = files.flatMap((file) => file.errors);
  const trees = files.flatMap((file) => file.tree ?? []);
  if (trees.length < files.length) {
    return invalid(errors);
  }
  const root = trees.reduceRight((shared, own) => inherit(shared, own));
  const outline = outlineOf(root);
  const oversize = sizeProblems(outline);
  if (oversize.length > 0) {
    return invalid(oversize.map((problem) => placeProblem(root, problem)));
  }
  const parsed = configSchema.safeParse(plainValue(root, keepsBlank), { error: boundMessage });
  const problems = [
    ...explainIssues(root, parsed.error?.issues ?? []),
    ...relationProblems(outline),
  ];
  const unread = unreadSharedFile(trees.at(-1) ?? root, options.inherited !== undefined);
  const allErrors = [
    ...errors,
    ...problems.map((problem) => placeProblem(root, problem)),
    ...unread.errors,
  ];
  if (!parsed.success || allErrors.length > 0) {
    return invalid(allErrors, unread.advice);
  }
  const remarks = [...pastedAdvice(root), ...adviceFor(parsed.data)];
  const advice = remarks.map((problem) => placeProblem(root, problem));
  return { valid: true, config: parsed.data, errors: [], advice: [...unread.advice, ...advice] };
}

/** The shared file that this one builds on, for the caller to fetch. */
export function extendsTarget(source: string | Uint8Array): ExtendsTarget | null {
  const { tree } = readSource({ file: "", source });
  const written = tree && scalarOf({ tree, path: [] }, "_extends");
  return typeof written === "string" ? parseExtends(written) : null;
}

function readSource({ file, source }: ConfigSource): YamlResult {
  const refuse = (message: string, line = 1): YamlResult => ({
    tree: null,
    errors: [{ file, line, path: "", message }],
  });
  if (Buffer.byteLength(source) > LIMITS.configBytes) {
    return refuse(`The file is over the limit of ${megabytes(LIMITS.configBytes)}. Shorten it.`);
  }
  let text: string;
  try {
    text = typeof source === "string" ? source : decodeText(source);
  } catch (error) {
    return refuse(messageOf(error));
  }
  const { tree, errors } = readYaml(text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n"), file);
  if (tree === null) {
    return { tree, errors };
  }
  if (tree.kind !== "mapping") {
    return refuse(
      "The file must be a mapping, with keys such as `version` and `projects`.",
      tree.line,
    );
  }
  const entries = [...tree.entries].filter(([key]) => !key.startsWith("x-"));
  return { tree: { ...tree, entries: new Map(entries) }, errors };
}

/** A blank key that the schema does not know is a slip to report, or part of a user's JSON Schema. */
function keepsBlank(path: Path): boolean {
  const namesAnInput = path.length === 4 && path[0] === "operators" && path[2] === "inputs";
  const namesAKind = path.length === 2 && path[0] === "records";
  return namesAnInput || namesAKind || formsAt(path).length === 0;
}

function unreadSharedFile(
  last: Tree,
  wasFetched: boolean,
): { errors: ConfigError[]; advice: ConfigError[] } {
  const written = scalarOf({ tree: last, path: [] }, "_extends");
  if (typeof written !== "string" || parseExtends(written) === null) {
    return { errors: [], advice: [] };
  }
  const message = wasFetched
    ? `The shared file ${quote(written)} can't be read. Check its name, that the App is installed on its repository, and that it does not extend itself.`
    : `The shared file ${quote(written)} can't be fetched from here, so its projects and policy are left out. The App reads both files.`;
  const notes = [placeProblem(last, { path: ["_extends"], message })];
  return wasFetched ? { errors: notes, advice: [] } : { errors: [], advice: notes };
}

function invalid(found: ConfigError[], advice: ConfigError[] = []): ConfigResult {
  // A mistake inside an anchor is found again at each alias.
  const distinct = new Map(
    found.map((error) => [`${error.file}:${error.line}:${error.message}`, error]),
  );
  const sorted = [...distinct.values()].sort(
    (a, b) => Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line,
  );
  const errors = sorted.slice(0, MAX_ERRORS);
  const firstUnlisted = sorted[MAX_ERRORS];
  if (firstUnlisted) {
    const message = `${sorted.length - MAX_ERRORS} more mistakes follow. Mend those above to see them.`;
    errors.push({ ...firstUnlisted, path: "", message });
  }
  return { valid: false, config: null, errors, advice };
}
