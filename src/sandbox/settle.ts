import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { ApiError } from "./errors.js";
import type { Hub } from "./hub.js";

const FIRST_POLL_MS = 20;
/** Each look costs the App a query, so a long wait looks less often. */
const LONGEST_POLL_MS = 150;
const UNREACHABLE_MS = 15_000;

const readinessSchema = z.object({ jobs: z.object({ waiting: z.number(), running: z.number() }) });

async function appState(appUrl: string | null): Promise<"idle" | "busy" | "unreachable"> {
  if (appUrl === null) {
    return "idle";
  }
  try {
    const response = await fetch(new URL("/readyz", appUrl), {
      signal: AbortSignal.timeout(UNREACHABLE_MS),
    });
    const { jobs } = readinessSchema.parse(await response.json());
    return jobs.waiting + jobs.running === 0 ? "idle" : "busy";
  } catch {
    return "unreachable";
  }
}

/** Waits until no delivery, run or job is left. */
export async function settle(hub: Hub): Promise<void> {
  let lastAnswer = Date.now();
  for (let pollMs = FIRST_POLL_MS; ; pollMs = Math.min(pollMs * 1.25, LONGEST_POLL_MS)) {
    await hub.work.drained();
    const { begun } = hub.work;
    const state = await appState(hub.deliveries.appUrl);
    if (state === "idle" && hub.work.begun === begun) {
      return;
    }
    if (state !== "unreachable") {
      lastAnswer = Date.now();
    } else if (Date.now() - lastAnswer > UNREACHABLE_MS) {
      throw new ApiError(
        502,
        `The App at ${hub.deliveries.appUrl} does not report its jobs at /readyz. Is it running?`,
      );
    }
    await sleep(pollMs);
  }
}
