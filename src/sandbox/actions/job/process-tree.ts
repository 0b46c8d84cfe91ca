import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";

interface ProcessRow {
  pid: number;
  parent: number;
  group: number;
}

const HAS_PROC = existsSync("/proc/self/stat");

/** The members of a process group and all their descendants, in whatever group those are. */
export function processTree(group: number): number[] {
  const rows = HAS_PROC ? procRows() : psRows();
  const tree = new Set(rows.filter((row) => row.group === group).map((row) => row.pid));
  for (const pid of tree) {
    for (const child of rows.filter((row) => row.parent === pid)) {
      tree.add(child.pid);
    }
  }
  return [...tree];
}

/** Processes that a job left behind, known as on GitHub by a variable that they inherited. */
export function trackedProcesses(trackingId: string): number[] {
  if (!HAS_PROC) {
    return [];
  }
  const ownStart = procRow(process.pid).started;
  return procRows()
    .filter((row) => row.started > ownStart)
    .filter((row) => readProc(row.pid, "environ").includes(`RUNNER_TRACKING_ID=${trackingId}`))
    .map((row) => row.pid);
}

export function signalAll(pids: number[], signal: NodeJS.Signals): void {
  for (const pid of pids) {
    try {
      process.kill(pid, signal);
    } catch {
      // It has ended already.
    }
  }
}

function procRows(): (ProcessRow & { started: number })[] {
  return readdirSync("/proc").map(Number).filter(Number.isInteger).map(procRow);
}

function procRow(pid: number): ProcessRow & { started: number } {
  const stat = readProc(pid, "stat");
  // The fields follow the command's name, which may itself hold spaces and parentheses.
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return { pid, parent: Number(fields[1]), group: Number(fields[2]), started: Number(fields[19]) };
}

function readProc(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "latin1");
  } catch {
    // The process has ended, or is another user's.
    return "";
  }
}

function psRows(): ProcessRow[] {
  return execFileSync("ps", ["-A", "-o", "pid=,ppid=,pgid="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => {
      const [pid, parent, group] = line.trim().split(/\s+/);
      return { pid: Number(pid), parent: Number(parent), group: Number(group) };
    });
}
