import { renameSync, rmSync, writeFileSync } from "node:fs";
import { UserError } from "../../model/user-error.js";

/** Calls run side by side, and none may see half a file. */
export function replaceFile(path: string, content: string | Uint8Array, mode = 0o600): void {
  const draft = `${path}.${process.pid}.${Date.now()}`;
  try {
    writeFileSync(draft, content, { flag: "wx", mode });
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

/** Whether it wrote. For a cache or a log: a call is judged the same where nothing can be written. */
export function ifWritable(write: () => void): boolean {
  try {
    write();
    return true;
  } catch (error) {
    if (!(error instanceof UserError || (error instanceof Error && "syscall" in error))) {
      throw error;
    }
    return false;
  }
}
