import { existsSync } from "node:fs";
import { mkdtemp, readdir, rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { processExists } from "./processes.js";

/**
 * Makes a folder whole or not at all: `build` fills a draft, which is then renamed. So an
 * interrupted build is done again, and of two at once the first to finish wins.
 */
export async function buildOnce(
  folder: string,
  build: (draft: string) => Promise<void>,
): Promise<void> {
  await removeAbandonedDrafts(folder);
  if (existsSync(folder)) {
    return;
  }
  const draft = await mkdtemp(`${folder}.draft-${process.pid}-`);
  try {
    await build(draft);
    await rename(draft, folder);
  } catch (error) {
    await rm(draft, { recursive: true, force: true });
    if (!existsSync(folder)) {
      throw error;
    }
  }
}

async function removeAbandonedDrafts(folder: string): Promise<void> {
  const prefix = `${basename(folder)}.draft-`;
  for (const name of await readdir(dirname(folder))) {
    if (name.startsWith(prefix) && !processExists(Number.parseInt(name.slice(prefix.length), 10))) {
      // An orphaned initdb may still be writing there. The next start tries again.
      await rm(join(dirname(folder), name), { recursive: true, force: true }).catch(() => null);
    }
  }
}
