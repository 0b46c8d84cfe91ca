import { strict as assert } from "node:assert";
import { readFileSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { z } from "zod";
import { LIMITS } from "../src/model/limits.js";
import { CLI, figure, inScratch, type Measurement } from "./harness.js";
import { withDatabase } from "./support/database.js";
import { WEBHOOK_PATH, withIdleGitHub } from "./support/deliveries.js";
import { OVERSIZED, type Oversized } from "./support/oversized.js";
import {
  type Finished,
  freePort,
  LOOPBACK,
  runNode,
  supportScript,
  withServer,
} from "./support/process.js";
import { createCheckout } from "./support/repository.js";
import { peakMegabytes } from "./support/usage.js";

const MB = 1024 * 1024;

interface Refusal extends Omit<Finished, "code"> {
  what: string;
  names: string;
}

const runSchema = z.object({ endpoints: z.tuple([z.object({ log_path: z.string() })]) });

export async function measure(): Promise<Measurement[]> {
  const refusals = [await refuseWebhook()];
  for (const input of OVERSIZED) {
    refusals.push(await refuseFile(input));
  }
  refusals.push(await cutLog());
  const most = Math.max(...refusals.map(({ peakMb }) => peakMb));
  return [
    ...refusals.map(rowOf),
    {
      work: "The most memory for any limit",
      value: most,
      unit: "MB",
      target: { atMost: 300 },
      beside: "",
    },
  ];
}

function rowOf({ what, names, output, ms, peakMb }: Refusal): Measurement {
  assert.ok(output.includes(names), `For ${what}, "${names}" is not in: ${output.slice(0, 500)}`);
  return {
    work: `Limit: ${what}`,
    value: ms,
    unit: "ms",
    target: { atMost: 2_000 },
    beside: `${figure(peakMb)} MB; "${names}"`,
  };
}

function refuseFile({ what, kind, make, names }: Oversized): Promise<Refusal> {
  return inScratch(async (folder) => {
    const file = join(folder, "input");
    writeFileSync(file, make());
    const reader = kind === "configuration" ? [CLI, "validate"] : [supportScript("refuse"), kind];
    return { what, names, ...(await runNode([...reader, file])) };
  });
}

function refuseWebhook(): Promise<Refusal> {
  return withIdleGitHub((env) =>
    withDatabase(async ({ url }) => {
      const args = [CLI, "serve", "--role", "web"];
      const server = { args, port: await freePort(), env: { ...env, DATABASE_URL: url } };
      return withServer(server, async ({ pid, port }) => {
        const started = performance.now();
        const output = await postUnannounced(port, Buffer.alloc(100 * MB));
        const usage = { ms: performance.now() - started, peakMb: peakMegabytes(pid) };
        return { what: "a webhook of 100 MB", names: "at most 25 MB", output, ...usage };
      });
    }),
  );
}

/** With no stated length, the server has to read up to its limit before it can refuse. */
function postUnannounced(port: number, body: Buffer): Promise<string> {
  return new Promise((resolve, reject) => {
    const headers = { "transfer-encoding": "chunked" };
    const post = request({ host: LOOPBACK, port, path: WEBHOOK_PATH, method: "POST", headers });
    post.on("response", (response) => resolve(text(response).finally(() => post.destroy())));
    post.on("error", reject).end(body);
  });
}

/** A long log is not refused: its head and tail are kept. */
function cutLog(): Promise<Refusal> {
  return inScratch(async (folder) => {
    createCheckout(folder, {
      check_method: `yes "One more line of a build" | head -c ${100 * MB}`,
    });
    const run = await runNode([CLI, "run", "--json"], folder);
    const log = readFileSync(runSchema.parse(JSON.parse(run.output)).endpoints[0].log_path, "utf8");
    assert.ok(log.length <= LIMITS.logBytes, `${log.length} bytes of the log were kept.`);
    return { ...run, what: "a log of 100 MB", names: "limit of 10 MB", output: log };
  });
}
