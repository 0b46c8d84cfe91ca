import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import pg from "pg";
import { vi } from "vitest";
import { useEmbeddedServer } from "../../../src/store/embedded/lease.js";
import { processExists } from "../../../src/store/embedded/processes.js";
import { startCli } from "../cli.js";
import { silentLog } from "../database.js";

const PATIENCE = { timeout: 90_000, interval: 50 };

/** Real `serve` processes on one PostgreSQL of their own, behind one address. */
export async function startFleet(roles: string[]) {
  const dataDir = mkdtempSync(join(tmpdir(), "chaos-"));
  const database = await useEmbeddedServer({ dataDir, log: silentLog });
  const members = roles.map((role) => ({ role, url: "", cli: null as Cli | null }));
  type Cli = ReturnType<typeof startCli>;
  /** The deliveries that were answered with 2xx, by id. */
  const acknowledged = new Map<string, { event: string; body: string }>();
  let settings: Record<string, string> = {};
  let turn = 0;

  const balancer = createServer(async (request, response) => {
    const body = await buffer(request);
    const web = members.filter(({ role }) => role !== "worker");
    const { "x-github-delivery": id, "x-github-event": event } = request.headers;
    const headers = Object.entries(request.headers).filter(([name]) =>
      /^(?:x-|content-type|authorization)/.test(name),
    );
    try {
      const reply = await fetch(`${web[turn++ % web.length]?.url}${request.url}`, {
        method: request.method,
        headers: headers as [string, string][],
        body: request.method === "POST" ? body : undefined,
      });
      if (reply.ok && id) {
        acknowledged.set(String(id), { event: String(event), body: body.toString() });
      }
      const text = await reply.text();
      const type = reply.headers.get("content-type") ?? "text/plain";
      response.writeHead(reply.status, { "content-type": type }).end(text);
    } catch {
      response.writeHead(502).end();
    }
  });
  await once(balancer.listen(0, "127.0.0.1"), "listening");

  async function launch(member: (typeof members)[number]) {
    const env = { ...settings, DATABASE_URL: database.url, HOST: "127.0.0.1", PORT: "0" };
    const cli = startCli(["serve", "--role", member.role], {
      cwd: dataDir,
      env: { ...env, LOG_LEVEL: "info", LOG_FORMAT: "json" },
    });
    member.cli = cli;
    member.url = await vi.waitFor(() => {
      const ready = cli.output.stdout.split("\n").find((line) => line.includes("is ready"));
      return JSON.parse(ready ?? `not ready: ${cli.output.stderr}`).url;
    }, PATIENCE);
  }

  return {
    url: `http://127.0.0.1:${(balancer.address() as AddressInfo).port}`,
    databaseUrl: database.url,
    acknowledged,

    async start(env: Record<string, string>) {
      settings = env;
      await Promise.all(members.map(launch));
    },

    /** Ends a process that works the queue with SIGKILL, and starts it again. */
    async killOne(pick: number) {
      const workers = members.filter(({ role }) => role !== "web");
      const member = workers[pick % workers.length];
      member.cli?.child.kill("SIGKILL");
      await member.cli?.finished;
      await launch(member);
    },

    /** SIGQUIT is PostgreSQL's crash: no checkpoint, and recovery from its log at the next start. */
    async crashDatabase() {
      const pidFile = join(dataDir, "postgres", "data", "postmaster.pid");
      const pid = Number.parseInt(readFileSync(pidFile, "utf8"), 10);
      process.kill(pid, "SIGQUIT");
      await vi.waitUntil(() => !processExists(pid), PATIENCE);
      // The lease that this process holds on the server starts it again.
      await vi.waitFor(async () => {
        const client = new pg.Client(database.url);
        await client.connect();
        await client.end();
      }, PATIENCE);
    },

    crashed: () =>
      members.filter(({ cli }) => cli?.child.exitCode !== null).map(({ cli }) => cli?.output),

    async stop() {
      for (const { cli } of members) {
        cli?.child.kill("SIGTERM");
      }
      await Promise.all(members.map(({ cli }) => cli?.finished));
      balancer.closeAllConnections();
      balancer.close();
      await database.release();
      rmSync(dataDir, { recursive: true, force: true });
    },
  };
}
