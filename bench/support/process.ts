import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { inScratch } from "../harness.js";

export const LOOPBACK = "127.0.0.1";

/** Such variables as NODE_OPTIONS and NODE_EXTRA_CA_CERTS would add to every start. */
export const BARE_ENV = { PATH: process.env.PATH };

const START_MS = 60_000;

export interface Finished {
  code: number | null;
  /** Standard output, then standard error. */
  output: string;
  ms: number;
  peakMb: number;
}

export interface Server {
  pid: number;
  port: number;
}

export function supportScript(name: string): string {
  return fileURLToPath(new URL(`${name}.js`, import.meta.url));
}

/** Runs Node to its end, and measures it from the outside, its start included. */
export async function runNode(args: string[], cwd?: string): Promise<Finished> {
  const started = performance.now();
  const child = spawn(process.execPath, ["--import", supportScript("report-memory"), ...args], {
    cwd,
    env: BARE_ENV,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  const reading = child.stdio.filter((each) => each instanceof Readable).map((each) => text(each));
  await once(child, "close");
  const ms = performance.now() - started;
  const [stdout, stderr, peak] = await Promise.all(reading);
  return { code: child.exitCode, output: `${stdout}${stderr}`, ms, peakMb: Number(peak) };
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, "listening");
  // Only a server on a pipe has another kind of address.
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Runs a Node server for as long as `use` takes. It sees these variables and no `.env` file. */
export function withServer<Result>(
  { args, port, env }: { args: string[]; port: number; env: Record<string, string> },
  use: (server: Server) => Promise<Result>,
): Promise<Result> {
  return inScratch(async (cwd) => {
    const child = spawn(process.execPath, args, {
      cwd,
      env: {
        ...BARE_ENV,
        LOG_LEVEL: "error",
        HOST: LOOPBACK,
        PORT: String(port),
        ...env,
      },
      stdio: ["ignore", process.stderr, process.stderr],
    });
    const closed = once(child, "close");
    try {
      const deadline = performance.now() + START_MS;
      while (!(await answers(port))) {
        if (child.exitCode !== null || performance.now() > deadline) {
          throw new Error(`The server did not start: node ${args.join(" ")}`);
        }
        await sleep(100);
      }
      return await use({ pid: Number(child.pid), port });
    } finally {
      child.kill();
      await closed;
    }
  });
}

function answers(port: number): Promise<boolean> {
  return fetch(`http://${LOOPBACK}:${port}/healthz`).then(
    () => true,
    () => false,
  );
}
