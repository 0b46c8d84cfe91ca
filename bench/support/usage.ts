import { readdirSync, readFileSync } from "node:fs";

/** The most memory that a process has held. Linux's `maxRSS` would count its parent's too. */
export function peakMegabytes(pid: number): number {
  const status = readFileSync(`/proc/${pid}/status`, "latin1");
  return Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1]) / 1024;
}

/** The processor time of each thread of these processes, by thread. Other load does not add to it. */
export function threadMilliseconds(pids: readonly number[]): Map<string, number> {
  const times = new Map<string, number>();
  for (const pid of pids) {
    try {
      for (const thread of readdirSync(`/proc/${pid}/task`)) {
        const [nanoseconds] = readFileSync(`/proc/${pid}/task/${thread}/schedstat`, "latin1").split(
          " ",
        );
        times.set(thread, Number(nanoseconds) / 1e6);
      }
    } catch {
      // An idle database connection may close at any moment.
    }
  }
  return times;
}
