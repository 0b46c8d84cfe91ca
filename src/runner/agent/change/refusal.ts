import type { ChangeRefusal } from "../../../model/agent/handback.js";
import { LIMITS, megabytes } from "../../../model/limits.js";
import type { Key } from "../keys.js";
import type { PrivateRepository } from "./repository.js";
import type { Difference } from "./stage.js";
import type { TouchedFile } from "./touched.js";

/** Some file systems take these for `.git`, and git leaves them out in silence. */
const RESERVED_NAME = /(?:^|[/\\])(?:\.git|git~1)[. ]*(?:[/\\:]|$)/i;

export function overLimit(files: number, bytes: number): ChangeRefusal | null {
  const advice = "Split the unit, or add generated files to .gitignore.";
  if (files > LIMITS.agentFiles) {
    const limit = LIMITS.agentFiles.toLocaleString("en");
    const message = `The change is over the limit of ${limit} files. ${advice}`;
    return { code: "too_many_files", message };
  }
  const message = `The change is over the limit of ${megabytes(LIMITS.agentBytes)}. ${advice}`;
  return bytes > LIMITS.agentBytes ? { code: "too_large", message } : null;
}

/** What shows before any file is read. A file of the same size may yet turn out to be the same. */
export function earlyRefusal(touched: readonly TouchedFile[]): ChangeRefusal | null {
  for (const file of touched) {
    const fault = faultOf(file);
    if (fault !== null) {
      const message = `${JSON.stringify(file.path)} ${fault}, so it can't be committed.`;
      return { code: "unsupported", message };
    }
  }
  const sizes = touched.flatMap(({ before, after }) =>
    after === null || after.bytes === before?.bytes ? [] : [after.bytes],
  );
  const bytes = sizes.reduce((sum, size) => sum + size, 0);
  return overLimit(sizes.length, bytes);
}

/** Git lists both of the last two as new, and neither is a file that can be opened by that name. */
function faultOf({ path, before, after }: TouchedFile): string | null {
  if (RESERVED_NAME.test(path)) {
    return "has a name that git keeps for itself";
  }
  if (before !== null || after !== null) {
    return null;
  }
  return path.endsWith("/") ? "is a git repository of its own" : "has a name that is not UTF-8";
}

/** The App commits bytes as they are, which for Git LFS or git-crypt would be the wrong ones. */
export async function filteredFile(
  repository: PrivateRepository,
  touched: readonly TouchedFile[],
): Promise<ChangeRefusal | null> {
  const paths = touched.flatMap(({ path, after }) => (after === null ? [] : `${path}\0`));
  const query = ["check-attr", "--cached", "-z", "--stdin", "filter"];
  // Three records for each file: its path, the attribute and its value.
  const records = (await repository.git(query, paths.join(""))).split("\0");
  const at = records.findIndex(
    (value, index) => index % 3 === 2 && !["unspecified", "unset"].includes(value),
  );
  if (at === -1) {
    return null;
  }
  const message = `${JSON.stringify(records[at - 2])} is stored through the git filter ${records[at]}, so a person must commit it.`;
  return { code: "unsupported", message };
}

/** A value that the file held before is not the agent's doing, such as a test database's password. */
export async function leakedKey(
  repository: PrivateRepository,
  { before, after }: Difference,
  content: Buffer,
  keys: readonly Key[],
): Promise<ChangeRefusal | null> {
  const holds = (path: string, bytes: Buffer | undefined, { forms }: Key): boolean =>
    forms.some((form) => path.includes(form) || bytes?.includes(form));
  for (const key of keys.filter((each) => holds(after?.path ?? "", content, each))) {
    const earlier = before && (await repository.blobs([before.blob])).get(before.blob);
    if (!(before && earlier && holds(before.path, earlier, key))) {
      const message = `${JSON.stringify(after?.path)} holds the secret in ${key.variable}, so the whole change was withheld.`;
      return { code: "holds_key", message };
    }
  }
  return null;
}
