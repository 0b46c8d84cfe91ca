import { existsSync, readFileSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { statePath } from "../../guard/state/folder.js";
import { entriesIn, LOG, type LogEntry, readLog, readOlderLog } from "../../guard/state/log.js";
import { colour, EXIT, print, printable, printJson } from "../output.js";
import { here } from "./here.js";
import { verdictCell } from "./verdict.js";

const POLL_MS = 250;

export async function run(_args: string[], options: Record<string, unknown>): Promise<number> {
  const { root } = here();
  if (options.follow) {
    await follow(root, (entry) => print(options.json ? JSON.stringify(entry) : lineOf(entry)));
    return EXIT.ok;
  }
  const entries = readLog(root);
  if (options.json) {
    printJson({ entries });
  } else {
    print(entries.map(lineOf).join("\n") || "The guard has logged no call in this work tree.");
  }
  return EXIT.ok;
}

function lineOf({ time, verdict, mode, tool, event, call, rule }: LogEntry): string {
  const what = `${tool ?? event}  ${call ?? ""}`.replace(/\s*\n\s*/g, " ⏎ ").trimEnd();
  const notes = [rule, mode === "active" ? null : mode].filter((note) => note !== null);
  const after = notes.length === 0 ? "" : colour.dim(printable(`  [${notes.join(", ")}]`));
  return `${printable(time)}  ${verdictCell(verdict)}  ${printable(what)}${after}`;
}

/** Goes on until it is interrupted, or nobody reads. */
async function follow(root: string, show: (entry: LogEntry) => void): Promise<void> {
  const path = statePath(root, LOG);
  readOlderLog(root).forEach(show);
  for (let shown = 0; process.stdout.writable; await sleep(POLL_MS)) {
    if (existsSync(path) && statSync(path).size !== shown) {
      const bytes = readFileSync(path);
      const end = bytes.lastIndexOf("\n") + 1;
      // A log that has shrunk was started again.
      entriesIn(bytes.toString("utf8", end < shown ? 0 : shown, end)).forEach(show);
      shown = end;
    }
  }
}
