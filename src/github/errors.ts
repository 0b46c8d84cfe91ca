import { z } from "zod";

const failureSchema = z.object({
  status: z.number(),
  message: z.string(),
  response: z.object({ headers: z.record(z.string(), z.unknown()) }).optional(),
});

/** With no header to go by, GitHub asks for a minute or more. */
const DEFAULT_WAIT_MS = 60_000;

export class RateLimited extends Error {
  override readonly name = "RateLimited";
  readonly waitMs: number;

  constructor(headers: Record<string, unknown>) {
    super("GitHub's rate limit is reached.");
    this.waitMs = waitOf(headers);
  }
}

function waitOf(headers: Record<string, unknown>): number {
  const retryAfter = Number(headers["retry-after"]);
  if (retryAfter > 0) {
    return retryAfter * 1000;
  }
  if (String(headers["x-ratelimit-remaining"]) !== "0") {
    return DEFAULT_WAIT_MS;
  }
  const untilReset = Number(headers["x-ratelimit-reset"]) * 1000 - Date.parse(String(headers.date));
  return Number.isNaN(untilReset) ? DEFAULT_WAIT_MS : Math.max(untilReset, 1000);
}

/** The HTTP status of a failed call. Octokit reports a network fault as 500. */
export function statusOf(error: unknown): number | null {
  return failureSchema.safeParse(error).data?.status ?? null;
}

export function headersOf(error: unknown): Record<string, unknown> {
  return failureSchema.safeParse(error).data?.response?.headers ?? {};
}

/** A 403 is a rate limit only when it says so; otherwise it is a missing permission. */
export function isRateLimit(error: unknown): boolean {
  const failure = failureSchema.safeParse(error).data;
  if (failure?.status !== 403) {
    return failure?.status === 429;
  }
  const headers = headersOf(error);
  return (
    "retry-after" in headers ||
    String(headers["x-ratelimit-remaining"]) === "0" ||
    /rate limit/i.test(failure.message)
  );
}

/** GitHub understood the call and said no, so it took no effect and asking again won't help. */
export function isRefusal(error: unknown): boolean {
  const status = statusOf(error);
  return status !== null && status >= 400 && status < 500 && status !== 401;
}

/** The call's result, or null when GitHub answers with one of these statuses. */
export async function unless<Result>(
  statuses: readonly number[],
  call: Promise<Result>,
): Promise<Result | null> {
  try {
    return await call;
  } catch (error) {
    if (statuses.includes(statusOf(error) ?? 0)) {
      return null;
    }
    throw error;
  }
}
