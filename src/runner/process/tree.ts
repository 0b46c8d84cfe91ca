import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, readlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

/** Time for the likes of `> >(tee out.log)` to finish by themselves after the shell has. */
const SETTLE_MS = 250;
const GRACE_MS = 2_000;
const POLL_MS = 40;

/** A spare copy of the output pipe, which a command's children inherit without knowing. */
export const TRACE_DESCRIPTOR = 19;

/** What a command's processes inherit. One that leaves its parent and session keeps another. */
export interface Traces {
  pid: number;
  /** The name of a variable that is set for this command alone. */
  variable: string;
  pipe: string | null;
}

interface ProcessEntry {
  pid: number;
  parent: number;
  session: number;
  started: number;
  /** Gone, but not yet collected by its parent. */
  ended: boolean;
}

type SignalTree = (signal: NodeJS.Signals | 0) => boolean;

/** Call it as soon as the command starts. The function it returns ends all that the command began. */
export function trackTree(traces: Traces): () => Promise<void> {
  const signalTree = process.platform === "linux" ? tracedTree(traces) : processGroup(traces.pid);
  return async (): Promise<void> => {
    const isOver = await repeatUntilGone(signalTree, 0, SETTLE_MS);
    if (!isOver && signalTree("SIGTERM")) {
      await repeatUntilGone(signalTree, 0, GRACE_MS);
      await repeatUntilGone(signalTree, "SIGKILL", GRACE_MS);
    }
  };
}

/** Signal 0 only asks whether anything is left. */
async function repeatUntilGone(
  signalTree: SignalTree,
  signal: "SIGKILL" | 0,
  limitMs: number,
): Promise<boolean> {
  const deadline = performance.now() + limitMs;
  while (signalTree(signal)) {
    if (performance.now() > deadline) {
      return false;
    }
    await sleep(POLL_MS);
  }
  return true;
}

function processGroup(pid: number): SignalTree {
  if (process.platform === "win32") {
    return (): boolean => spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]).status === 0;
  }
  return (signal): boolean => send(-pid, signal);
}

function tracedTree(traces: Traces): SignalTree {
  const born = statOf(traces.pid)?.started ?? 0;
  // Remembered with their start times, since ending a parent cuts the link and ids are reused.
  const members = new Map<number, number>();
  return (signal): boolean => {
    const living = processesSince(born);
    const found = new Set<number>();
    for (const entry of living) {
      if (
        members.get(entry.pid) === entry.started ||
        entry.session === traces.pid ||
        found.has(entry.parent) ||
        carriesTrace(entry.pid, traces)
      ) {
        found.add(entry.pid);
        members.set(entry.pid, entry.started);
      }
    }
    return [...found].filter((pid) => send(pid, signal)).length > 0;
  };
}

/** Oldest first, so that a parent comes before its children. */
function processesSince(born: number): ProcessEntry[] {
  return readdirSync("/proc")
    .map(Number)
    .filter((pid) => pid > 0 && pid !== process.pid)
    .flatMap((pid) => statOf(pid) ?? [])
    .filter(({ started, ended }) => started >= born && !ended)
    .sort((a, b) => a.started - b.started || a.pid - b.pid);
}

function statOf(pid: number): ProcessEntry | null {
  const stat = readProc(pid, "stat");
  if (stat === "") {
    return null;
  }
  // The fields follow the program's name, which may hold spaces and brackets.
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return {
    pid,
    parent: Number(fields[1]),
    session: Number(fields[3]),
    started: Number(fields[19]),
    ended: fields[0] === "Z",
  };
}

function carriesTrace(pid: number, { variable, pipe }: Traces): boolean {
  return (
    [1, 2, TRACE_DESCRIPTOR].some((descriptor) => targetOf(pid, descriptor) === pipe) ||
    readProc(pid, "environ").includes(`${variable}=`)
  );
}

// A process may end at any moment, or be another user's: both read as nothing.
function readProc(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "latin1");
  } catch {
    return "";
  }
}

function targetOf(pid: number, descriptor: number): string {
  try {
    return readlinkSync(`/proc/${pid}/fd/${descriptor}`);
  } catch {
    return "";
  }
}

function send(pid: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(pid, signal);
  } catch {
    return false;
  }
}
