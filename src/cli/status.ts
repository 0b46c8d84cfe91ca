import { setTimeout as sleep } from "node:timers/promises";
import { type RepositoryStatus, repositoryStatusSchema } from "../model/repository-status.js";
import {
  colour,
  EXIT,
  isColourful,
  PAINT,
  print,
  printable,
  printError,
  printJson,
} from "./output.js";
import { connectRemote, Unavailable } from "./remote.js";
import { stopSignal } from "./stop-signal.js";

const WATCH_EVERY_MS = 2000;

type Read = () => Promise<RepositoryStatus>;
type Show = (status: RepositoryStatus) => void;

export async function run(_args: string[], options: Record<string, unknown>): Promise<number> {
  const remote = connectRemote(options);
  const path = `${await remote.repositoryPath()}/status`;
  const read: Read = () => remote.get(path, repositoryStatusSchema);
  const first = await read();
  if (options.watch) {
    await watch(first, read, options.json ? (status) => print(JSON.stringify(status)) : redraw);
    return EXIT.ok;
  }
  (options.json ? printJson : printStatus)(first);
  return first.status === "FAIL" ? EXIT.failed : EXIT.ok;
}

/** Outlasts a restart of the server, but not a refusal, such as of a revoked token. */
async function watch(first: RepositoryStatus, read: Read, show: Show): Promise<void> {
  const stopAsked = new AbortController();
  void stopSignal().then(() => stopAsked.abort());
  let shown: string | null = essenceOf(first);
  show(first);
  while (await sleep(WATCH_EVERY_MS, true, { signal: stopAsked.signal }).catch(() => false)) {
    try {
      const status = await read();
      if (essenceOf(status) !== shown) {
        shown = essenceOf(status);
        show(status);
      }
    } catch (error) {
      if (!(error instanceof Unavailable)) {
        throw error;
      }
      if (shown !== null) {
        printError(`${printable(error.message)} Still watching.`);
      }
      shown = null;
    }
  }
}

function essenceOf(status: RepositoryStatus): string {
  return JSON.stringify({ ...status, timestamp: null });
}

function redraw(status: RepositoryStatus): void {
  if (isColourful(process.stdout)) {
    console.clear();
  }
  printStatus(status);
  print(colour.dim(`\nUnchanged since ${status.timestamp.slice(11, 19)} UTC. Ctrl-C stops.\n`));
}

function printStatus({ repository, projects, pulls, attention }: RepositoryStatus): void {
  print(colour.bold(printable(repository)));
  for (const { project_id, status } of projects) {
    print(`  ${PAINT[status](status)}  ${printable(project_id)}`);
  }
  print(pulls.length === 0 ? "\nNo pull request is open." : colour.bold("\nPull requests"));
  for (const { number, verdict, running, url } of pulls) {
    const state = running && verdict !== "REJECT" ? "running" : (verdict ?? "queued");
    print(`  ${`#${number}`.padEnd(6)}${state.padEnd(9)}${colour.dim(printable(url))}`);
  }
  print(attention.length === 0 ? "\nNothing needs attention." : colour.bold("\nNeeds attention"));
  for (const { subject, message, next_step } of attention) {
    print(`  ${colour.yellow(printable(subject ?? "repository"))}  ${printable(message)}`);
    print(`    Next: ${printable(next_step)}`);
  }
}
