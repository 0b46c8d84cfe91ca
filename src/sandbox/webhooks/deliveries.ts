import { createHmac, randomBytes, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Clock } from "../clock.js";
import type { Faults } from "../faults.js";
import type { Work } from "../work.js";

const WEBHOOK_PATH = "/api/github/webhooks";
const TIMEOUT_MS = 10_000;
const MAX_PAYLOAD_BYTES = 25 * 1024 * 1024;
const MAX_SHUFFLE_DELAY_MS = 400;

interface Message {
  guid: string;
  event: string;
  action: string | null;
  installationId: number | null;
  repositoryId: number | null;
  body: string;
}

export interface Delivery {
  id: bigint;
  message: Message;
  redelivery: boolean;
  deliveredAt: string;
  seconds: number;
  /** 0 when no answer came. */
  statusCode: number;
}

/** Sends signed webhooks to the App and logs each attempt. Like GitHub, it never retries. */
export class Deliveries {
  readonly secret = randomBytes(24).toString("hex");
  /** Oldest first. */
  readonly log: Delivery[] = [];
  /** Until this is set there is no App to tell. */
  appUrl: string | null = null;
  readonly #clock: Clock;
  readonly #work: Work;
  readonly #faults: Faults;
  #lastId = 3_800_000_000_000_000_000n;

  constructor(clock: Clock, work: Work, faults: Faults) {
    this.#clock = clock;
    this.#work = work;
    this.#faults = faults;
  }

  get url(): string | null {
    return this.appUrl && new URL(WEBHOOK_PATH, this.appUrl).href;
  }

  send(content: Omit<Message, "guid">): void {
    if (this.appUrl === null || Buffer.byteLength(content.body) > MAX_PAYLOAD_BYTES) {
      return;
    }
    const message = { ...content, guid: randomUUID() };
    // A ping is how the App learns that time has moved, so faults spare it.
    const spared = message.event === "ping";
    if (!spared && this.#faults.strikes("drop_webhooks")) {
      this.#record(message, false, 0, 0);
      return;
    }
    const copies = !spared && this.#faults.strikes("duplicate_webhooks") ? 2 : 1;
    for (let copy = 0; copy < copies; copy += 1) {
      const late = !spared && this.#faults.strikes("shuffle_webhooks");
      const delay = late ? this.#faults.draw("delay") * MAX_SHUFFLE_DELAY_MS : 0;
      this.#work.track(sleep(delay).then(() => this.#attempt(message, false)));
    }
  }

  redeliver(delivery: Delivery): void {
    this.#work.track(this.#attempt(delivery.message, true));
  }

  async #attempt(message: Message, redelivery: boolean): Promise<void> {
    const started = performance.now();
    const statusCode = await this.#post(message).catch(() => 0);
    this.#record(message, redelivery, statusCode, Math.round(performance.now() - started) / 1000);
  }

  async #post({ guid, event, body }: Message): Promise<number> {
    const signature = createHmac("sha256", this.secret).update(body).digest("hex");
    const response = await fetch(this.url ?? "", {
      method: "POST",
      body,
      redirect: "manual",
      signal: AbortSignal.timeout(TIMEOUT_MS),
      headers: {
        "content-type": "application/json",
        "user-agent": "GitHub-Hookshot/sandbox",
        "x-github-delivery": guid,
        "x-github-event": event,
        "x-hub-signature-256": `sha256=${signature}`,
      },
    });
    await response.arrayBuffer();
    return response.status;
  }

  #record(message: Message, redelivery: boolean, statusCode: number, seconds: number): void {
    this.#lastId += 1n;
    const deliveredAt = this.#clock.timestamp();
    this.log.push({ id: this.#lastId, message, redelivery, deliveredAt, seconds, statusCode });
  }
}
