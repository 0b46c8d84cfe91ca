import { readFileSync } from "node:fs";

export function processExists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error instanceof Error && "code" in error && error.code === "EPERM";
  }
}

/**
 * Whether this id answers to signals although no server has it: it is a zombie, or was given to
 * another program. Both are common in containers. Only Linux says.
 */
export function onlyLooksLikeServer(pid: number): boolean {
  try {
    const status = readFileSync(`/proc/${pid}/stat`, "utf8");
    return !/^\d+ \((?:postgres|pg_ctl|sh)\) [^Z]/.test(status);
  } catch {
    return false;
  }
}
