import type { IncomingMessage, ServerResponse } from "node:http";
import { countDelivery, type DeliveryOutcome } from "../app/metrics.js";
import { LIMITS, megabytes } from "../model/limits.js";

export type ReceiveWebhook = (delivery: {
  id: string;
  name: string;
  signature: string;
  body: string;
}) => Promise<"accepted" | "bad_signature" | "bad_payload">;

const ANSWERS: Record<DeliveryOutcome, [status: number, text: string]> = {
  accepted: [200, "Accepted."],
  bad_signature: [400, "The signature does not match. Check the App's webhook secret."],
  bad_payload: [400, "A webhook needs a JSON body, X-GitHub-Event and X-GitHub-Delivery."],
  too_large: [413, `A webhook's body may be at most ${megabytes(LIMITS.webhookBytes)}.`],
  not_stored: [503, "The delivery was not stored. Send it again."],
};

/** GitHub's ids and event names are far shorter. An id is a key in the database. */
const LONGEST_HEADER = 200;
/** Closing at once, on a sender that is still writing, would lose the answer. */
const LINGER_MS = 1_000;

/** The one hot route, so it is written on Node's own objects. */
export async function answerWebhook(
  request: IncomingMessage,
  response: ServerResponse,
  receive: ReceiveWebhook,
): Promise<void> {
  const started = performance.now();
  const outcome = await outcomeOf(request, receive).catch((): DeliveryOutcome => "not_stored");
  const [status, text] = ANSWERS[outcome];
  response.writeHead(status, { "content-type": "text/plain; charset=utf-8" }).end(`${text}\n`);
  countDelivery(outcome, (performance.now() - started) / 1_000);
  if (outcome === "too_large") {
    request.resume();
    setTimeout(() => request.complete || request.destroy(), LINGER_MS).unref();
  }
}

async function outcomeOf(
  request: IncomingMessage,
  receive: ReceiveWebhook,
): Promise<DeliveryOutcome> {
  const body = await readBody(request);
  if (body === null) {
    return "too_large";
  }
  const id = header(request, "x-github-delivery");
  const name = header(request, "x-github-event");
  const signature = header(request, "x-hub-signature-256");
  if (!signature) {
    return "bad_signature";
  }
  return id && name ? receive({ id, name, signature, body }) : "bad_payload";
}

function header(request: IncomingMessage, name: string): string | null {
  const value = request.headers[name];
  return typeof value === "string" && value.length <= LONGEST_HEADER ? value : null;
}

/** Null as soon as the body is known to pass the limit. */
function readBody(request: IncomingMessage): Promise<string | null> {
  if (Number(request.headers["content-length"]) > LIMITS.webhookBytes) {
    return Promise.resolve(null);
  }
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size > LIMITS.webhookBytes) {
        chunks.length = 0;
        resolve(null);
      } else {
        chunks.push(chunk);
      }
    });
    request.on("end", () => resolve(Buffer.concat(chunks).toString()));
    request.on("error", reject);
  });
}
