import { gitBytes } from "./command.js";
import { NO_COMMIT } from "./objects.js";

const EMPTY_TREE = "4b825dc642cb6eb9a060e54bf8d69288fbee4904";
// GitHub documents these for a single file's diff.
const MAX_PATCH_BYTES = 500_000;
const MAX_PATCH_LINES = 20_000;

export interface FileChange {
  path: string;
  previousPath: string | null;
  status: "added" | "removed" | "modified" | "renamed" | "changed";
  /** The blob after the change, or before it for a removal. */
  sha: string;
  additions: number;
  deletions: number;
  /** Null for a binary or large file, and where no line changed. */
  patch: string | null;
}

const STATUSES: Record<string, FileChange["status"]> = {
  A: "added",
  D: "removed",
  R: "renamed",
  T: "changed",
};

export function readDiff(gitDir: string, from: string | null, to: string): FileChange[] {
  const output = gitBytes(gitDir, [
    "diff-tree",
    "-r",
    "-z",
    "-M",
    "--raw",
    "--patch",
    from ?? EMPTY_TREE,
    to,
  ])
    .toString()
    .replace(/\n$/, "");
  // Raw records come first, then an empty field, then one patch for each record in the same order.
  const rawEnd = output.indexOf("\0\0");
  const fields = output.slice(0, Math.max(rawEnd, 0)).split("\0").reverse();
  const patches = `\n${output.slice(rawEnd + 2)}`.split("\ndiff --git ").slice(1).reverse();
  const changes: FileChange[] = [];
  for (let record = fields.pop(); record; record = fields.pop()) {
    const [, , before = "", after = "", code = ""] = record.split(" ");
    const letter = code.charAt(0);
    const previousPath = letter === "R" ? (fields.pop() ?? null) : null;
    // Git shows a change of type as a removal and an addition.
    const sections = letter === "T" ? [patches.pop(), patches.pop()] : [patches.pop()];
    changes.push({
      path: fields.pop() ?? "",
      previousPath,
      status: STATUSES[letter] ?? (before === after ? "changed" : "modified"),
      sha: after === NO_COMMIT ? before : after,
      ...describeHunks(sections.flatMap(hunkLines)),
    });
  }
  return changes;
}

function hunkLines(section = ""): string[] {
  const start = section.indexOf("\n@@ ");
  return start === -1 ? [] : section.slice(start + 1).split("\n");
}

function describeHunks(lines: string[]): Pick<FileChange, "additions" | "deletions" | "patch"> {
  const patch = lines.join("\n");
  const shown =
    lines.length > 0 &&
    lines.length <= MAX_PATCH_LINES &&
    Buffer.byteLength(patch) <= MAX_PATCH_BYTES;
  return {
    additions: lines.filter((line) => line.startsWith("+")).length,
    deletions: lines.filter((line) => line.startsWith("-")).length,
    patch: shown ? patch : null,
  };
}
