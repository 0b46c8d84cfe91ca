import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { mkdir, mkdtemp, realpath, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { signalAll, trackedProcesses } from "./process-tree.js";

/** What stands in for a job's fresh machine. */
export interface Workspace {
  /** GITHUB_WORKSPACE. */
  path: string;
  /** RUNNER_TEMP. */
  temp: string;
  trackingId: string;
  /** Ends what the job left running, and deletes its files. */
  remove(): Promise<void>;
}

export async function createWorkspace(): Promise<Workspace> {
  const root = await realpath(await mkdtemp(join(tmpdir(), "proofgate-job-")));
  const path = join(root, "workspace");
  const temp = join(root, "temp");
  const trackingId = `github_${randomUUID()}`;
  await Promise.all([mkdir(path), mkdir(temp)]);

  const removeFiles = (): Promise<void> =>
    rm(root, { recursive: true, force: true, maxRetries: 3 });
  async function remove(): Promise<void> {
    signalAll(trackedProcesses(trackingId), "SIGKILL");
    try {
      await removeFiles();
    } catch {
      // Some tools, Go among them, leave read-only folders.
      await promisify(execFile)("chmod", ["-R", "u+rwX", root]);
      await removeFiles();
    }
  }
  return { path, temp, trackingId, remove };
}
