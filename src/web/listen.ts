import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { messageOf, UserError } from "../model/user-error.js";

/** Longer than a load balancer's usual 60 seconds, so that it never reuses a closing connection. */
const KEEP_ALIVE_MS = 65_000;
/** GitHub has given up on a delivery by then. */
const DRAIN_MS = 10_000;

export interface RunningServer {
  url: string;
  /** Takes no more requests, and resolves when those in hand are answered. */
  close(): Promise<void>;
}

export async function listen(
  listener: RequestListener,
  { host, port }: { host: string; port: number },
): Promise<RunningServer> {
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, listener);
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const isTaken = error instanceof Error && "code" in error && error.code === "EADDRINUSE";
    throw new UserError(
      isTaken
        ? `Port ${port} is in use. Stop the program that has it, or set PORT to another.`
        : `Cannot listen on ${host}, port ${port}: ${messageOf(error)}. Check HOST and PORT.`,
    );
  }

  async function close(): Promise<void> {
    const closeIdle = setInterval(() => server.closeIdleConnections(), 20);
    const giveUp = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
    await new Promise((resolve) => server.close(resolve));
    clearInterval(closeIdle);
    clearTimeout(giveUp);
  }

  // A TCP server that listens has an address of this shape.
  const address = server.address() as AddressInfo;
  return { url: `http://${hostInUrl(host)}:${address.port}`, close };
}

function hostInUrl(host: string): string {
  if (host === "0.0.0.0" || host === "::") {
    return "localhost";
  }
  return host.includes(":") ? `[${host}]` : host;
}
