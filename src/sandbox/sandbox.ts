import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer as createHttpServer, type Server as HttpServer } from "node:http";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { getRequestListener } from "@hono/node-server";
import { toTimestamp } from "./clock.js";
import { importRepository } from "./domain/repositories.js";
import type { Exchange } from "./exchange.js";
import { Hub } from "./hub.js";
import { clientIdOf } from "./json/accounts.js";
import { fullName } from "./json/repository.js";
import { seedState } from "./seed.js";
import { createServer } from "./server.js";
import { settle } from "./settle.js";
import type { Permissions } from "./state.js";

const HOST = "127.0.0.1";

export interface SandboxOptions {
  /** The folder to copy. It is only read. */
  source: string;
  /** Files to commit to the copy's default branch. */
  files?: Record<string, string | Buffer>;
  /** The App's permissions and events, as its manifest gives them. */
  permissions: Permissions;
  events: string[];
  port?: number;
  observe?(exchange: Exchange): void;
}

export interface Sandbox {
  api: string;
  web: string;
  /** `owner/name` */
  repo: string;
  remote: string;
  /** What the App needs to reach this sandbox. */
  env: Record<
    | "APP_ID"
    | "PRIVATE_KEY"
    | "WEBHOOK_SECRET"
    | "GHE_HOST"
    | "GHE_PROTOCOL"
    | "GITHUB_CLIENT_ID"
    | "GITHUB_CLIENT_SECRET",
    string
  >;
  /** Sends webhooks from now on to the App at this address. */
  deliverTo(appUrl: string): void;
  settle(): Promise<void>;
  close(): Promise<void>;
}

async function listen(http: HttpServer, port: number): Promise<string> {
  await once(http.listen(port, HOST), "listening");
  const address = http.address();
  return `${HOST}:${typeof address === "object" ? address?.port : port}`;
}

function repositoryName(source: string): string {
  return (
    basename(resolve(source))
      .replace(/\.git$/, "")
      .replace(/[^\w.-]+/g, "-") || "repository"
  );
}

async function close(hub: Hub, http: HttpServer): Promise<void> {
  hub.deliveries.appUrl = null;
  await Promise.all(hub.onClose.map((listener) => listener()));
  const closed = once(http.close(), "close");
  http.closeAllConnections();
  await closed;
  await rm(hub.directory, { recursive: true, force: true, maxRetries: 3 });
}

/** Starts a stand-in for GitHub on loopback, over a copy of a folder. */
export async function startSandbox(options: SandboxOptions): Promise<Sandbox> {
  // Longer than any client keeps an idle connection, so that none is reused as it closes.
  const http = createHttpServer({ keepAliveTimeout: 120_000 });
  const host = await listen(http, options.port ?? 0);
  const hub = new Hub({
    origin: `http://${host}`,
    directory: await mkdtemp(join(tmpdir(), "proofgate-sandbox-")),
    state: seedState(options.permissions, options.events, toTimestamp(new Date())),
    observe: options.observe ?? null,
  });
  try {
    const repo = fullName(
      importRepository(hub, repositoryName(options.source), options.source, options.files ?? {}),
    );
    // The App may share this process, and must keep Node's own Request and Response.
    http.on(
      "request",
      getRequestListener(createServer(hub).fetch, { overrideGlobalObjects: false }),
    );
    return {
      api: hub.origin,
      web: hub.origin,
      repo,
      remote: `http://author@${host}/${repo}.git`,
      env: {
        APP_ID: String(hub.state.app.id),
        PRIVATE_KEY: hub.tokens.keys.privateKey,
        WEBHOOK_SECRET: hub.deliveries.secret,
        GHE_HOST: host,
        GHE_PROTOCOL: "http",
        GITHUB_CLIENT_ID: clientIdOf(hub.state.app),
        GITHUB_CLIENT_SECRET: hub.grants.clientSecret,
      },
      deliverTo: (appUrl) => {
        hub.deliveries.appUrl = appUrl;
      },
      settle: () => settle(hub),
      close: () => close(hub, http),
    };
  } catch (error) {
    await close(hub, http);
    throw error;
  }
}
