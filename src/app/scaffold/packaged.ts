import { readdir, readFile } from "node:fs/promises";

const PACKAGE_ROOT = new URL("../../../", import.meta.url);

/** A file that comes with Proofgate, by its path in the package. */
export function packagedFile(path: string): Promise<Buffer> {
  return readFile(new URL(path, PACKAGE_ROOT));
}

export function packagedNames(folder: string): Promise<string[]> {
  return readdir(new URL(`${folder}/`, PACKAGE_ROOT));
}
