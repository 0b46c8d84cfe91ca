import { z } from "zod";
import { sha256 } from "../../model/digest.js";
import { UserError } from "../../model/user-error.js";

/** Holds each editable file as `init` last wrote it, which is how an edit is told from an upgrade. */
export const LOCK_PATH = ".github/proofgate.lock";

const lockSchema = z.object({
  version: z.literal(1),
  files: z.record(z.string(), z.array(z.string())),
});

/** The workflow and the issue forms of release 0.1.0, which kept no lock. */
const WRITTEN_WITHOUT_LOCK: ReadonlySet<string> = new Set([
  "7c2c4d6cfe9e5cff90116bf15309b266645fc7c4dd337226484089efd3395223",
  "cd6f8ab3aca381ad8abe3bd630b8d0df58ce9a09960e2e2abf713ca742b2a5a9",
  "d00fb15cf6741da28521d65dcbe94c7e29159d9fb20c8d02aebdfa5b2dd72bc5",
  "726c6e4b6143fbe079b578e819a0c85db8763b0c731afccb7e97847281c21401",
  "19d7d5c1e9f00fcada66c2a4ef3390006e27c0a2ab1e77cc53ccbb977a87299a",
  "df97e64e3ddff799021b8c643fcd74790fe71e0f19da5708cf8905ae0583fa23",
]);

export type Originals = Record<string, string>;

export function parseLock(text: string): Originals {
  try {
    const { files } = lockSchema.parse(JSON.parse(text));
    return Object.fromEntries(
      Object.entries(files).map(([path, lines]) => [path, lines.join("\n")]),
    );
  } catch {
    throw new UserError(
      `${LOCK_PATH} is damaged, or a newer Proofgate wrote it. Restore it from git, or delete it: your own files then stay as they are.`,
    );
  }
}

/** A line for each line, so that git can merge it and a reviewer can read its diff. */
export function lockText(originals: Originals): string {
  const entries = Object.entries(originals).sort(([a], [b]) => (a < b ? -1 : 1));
  const files = Object.fromEntries(entries.map(([path, text]) => [path, text.split("\n")]));
  return `${JSON.stringify({ version: 1, files }, null, 2)}\n`;
}

export function isUneditedRelease(text: string): boolean {
  return WRITTEN_WITHOUT_LOCK.has(sha256(text));
}
