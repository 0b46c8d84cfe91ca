import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { RUNS_FOLDER } from "../../model/config/paths.js";
import { MANIFEST_PATH, type Manifest, manifestSchema } from "../../model/manifest.js";

/** Where each of a checkout's own runs has its manifest, oldest first. */
export async function manifestPaths(root: string): Promise<string[]> {
  const folder = join(root, RUNS_FOLDER);
  const runs = await readdir(folder).catch(() => []);
  // A run's name starts with its time.
  return runs.sort().map((run) => join(folder, run, MANIFEST_PATH));
}

/** A run that can't be read, such as one still under way, is no evidence. */
export function readManifest(path: string): Promise<Manifest | null> {
  return readFile(path, "utf8")
    .then((json) => manifestSchema.parse(JSON.parse(json)))
    .catch(() => null);
}
