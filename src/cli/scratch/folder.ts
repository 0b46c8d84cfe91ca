import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const JANITOR = fileURLToPath(new URL("janitor.js", import.meta.url));

/**
 * Does the work with all of this process's temporary files in one folder, and gives it a data folder
 * there. A second process removes them and stops the database, even after a `kill -9` of this one.
 */
export async function withScratchFolder<Result>(
  work: (dataDir: string) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), "proofgate-"));
  const dataDir = join(folder, "store");
  const janitor = spawn(process.execPath, [JANITOR, folder, dataDir], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
    windowsHide: true,
  });
  const cleaned = once(janitor, "exit");
  process.env[process.platform === "win32" ? "TEMP" : "TMPDIR"] = folder;
  try {
    return await work(dataDir);
  } finally {
    janitor.stdin.destroy();
    await cleaned;
  }
}
