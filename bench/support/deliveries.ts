import { createHmac, generateKeyPairSync, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { connect } from "node:net";
import { freePort, LOOPBACK } from "./process.js";

export const WEBHOOK_PATH = "/api/github/webhooks";

const SECRET = "the benchmark's webhook secret";
const REPOSITORIES = 100;
const INSTALLATIONS = 10;
/** Holds the place of the pull request's number, which always has as many digits. */
const FIRST_NUMBER = 987_000_000;

interface Example {
  action?: string;
  repository: object;
  pull_request: object;
}

export interface Burst {
  ms: number;
  /** How long each answer took. */
  latencies: number[];
}

/** Gives `use` the settings of an App whose GitHub is a stub on loopback, which must not be called. */
export async function withIdleGitHub<Result>(
  use: (env: Record<string, string>) => Promise<Result>,
): Promise<Result> {
  const port = await freePort();
  let calls = 0;
  const stub = createServer((_request, response) => {
    calls += 1;
    response.writeHead(404).end();
  }).listen(port, LOOPBACK);
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const result = await use({
    APP_ID: "1",
    PRIVATE_KEY: privateKey.export({ type: "pkcs1", format: "pem" }).toString(),
    WEBHOOK_SECRET: SECRET,
    GHE_HOST: `${LOOPBACK}:${port}`,
    GHE_PROTOCOL: "http",
  }).finally(() => stub.close());
  if (calls > 0) {
    throw new Error(`GitHub was called ${calls} times.`);
  }
  return result;
}

/** Gives a maker of signed requests. Each is a push to a pull request not seen before: the dearest kind. */
export function pushDeliveries(): () => Buffer {
  const published: { name: string; examples: Example[] }[] = createRequire(import.meta.url)(
    "@octokit/webhooks-examples",
  );
  const example = published
    .find(({ name }) => name === "pull_request")
    ?.examples.find(({ action }) => action === "synchronize");
  const bodies = Array.from({ length: REPOSITORIES }, (_, index) => {
    const payload = {
      ...example,
      installation: { id: 1 + (index % INSTALLATIONS) },
      repository: { ...example?.repository, id: 1 + index },
      pull_request: { ...example?.pull_request, number: FIRST_NUMBER },
    };
    const body = Buffer.from(JSON.stringify(payload));
    return { body, numberAt: body.indexOf(String(FIRST_NUMBER)) };
  });
  let made = 0;
  return () => {
    made += 1;
    const { body, numberAt } = bodies[made % REPOSITORIES] ?? { body: Buffer.of(), numberAt: 0 };
    body.write(String(FIRST_NUMBER + made), numberAt);
    const head = [
      `POST ${WEBHOOK_PATH} HTTP/1.1`,
      `host: ${LOOPBACK}`,
      "content-type: application/json",
      `content-length: ${body.length}`,
      "x-github-event: pull_request",
      `x-github-delivery: ${randomUUID()}`,
      `x-hub-signature-256: sha256=${createHmac("sha256", SECRET).update(body).digest("hex")}`,
    ];
    return Buffer.concat([Buffer.from(`${head.join("\r\n")}\r\n\r\n`), body]);
  };
}

/**
 * Keeps each connection busy until the count or the time runs out. It writes to bare sockets,
 * because an HTTP client would take as much of the machine as the server does.
 */
export async function sendBurst(
  port: number,
  next: () => Buffer,
  bounds: { connections: number; count: number; ms: number },
): Promise<Burst> {
  const started = performance.now();
  const latencies: number[] = [];
  async function keepSending(): Promise<void> {
    const socket = connect({ port, host: LOOPBACK, noDelay: true });
    await once(socket, "connect");
    let sent = performance.now();
    socket.write(next());
    for await (const chunk of socket) {
      const status = /HTTP\/1\.1 (\d+)/.exec(String(chunk))?.[1];
      if (status === undefined) {
        continue;
      }
      if (status !== "200") {
        throw new Error(`A delivery was answered with: ${chunk}`);
      }
      const now = performance.now();
      latencies.push(now - sent);
      if (latencies.length >= bounds.count || now - started > bounds.ms) {
        return;
      }
      sent = now;
      socket.write(next());
    }
    throw new Error("The server closed a connection.");
  }
  await Promise.all(Array.from({ length: bounds.connections }, keepSending));
  return { ms: performance.now() - started, latencies };
}
