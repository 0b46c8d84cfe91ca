import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { git } from "../../runner/git.js";

interface Versions {
  edited: string;
  original: string;
  newest: string;
}

/** The user's edits on top of the newest version, or null where both changed the same lines. */
export async function mergeEdits({ edited, original, newest }: Versions): Promise<string | null> {
  const folder = await mkdtemp(join(tmpdir(), "proofgate-merge-"));
  const versions = Object.entries({ edited, original, newest });
  try {
    for (const [name, text] of versions) {
      await writeFile(join(folder, name), text);
    }
    const names = versions.map(([name]) => name);
    return await git(folder, ["merge-file", "--stdout", ...names]).catch(() => null);
  } finally {
    await rm(folder, { recursive: true });
  }
}
