import { z } from "zod";
import { messageOf } from "../model/user-error.js";

const failureSchema = z.object({
  status: z.number(),
  message: z.string(),
  request: z.object({ url: z.string() }).optional(),
  response: z
    .object({ headers: z.record(z.string(), z.unknown()), data: z.unknown().optional() })
    .optional(),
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

/** The installation was suspended or deleted, so no call as it can work. */
export class InstallationGone extends Error {
  override readonly name = "InstallationGone";

  constructor(readonly installationId: number) {
    super(`The App's installation ${installationId} is suspended or deleted.`);
  }
}

export class BadCredentials extends Error {
  override readonly name = "BadCredentials";

  constructor(cause: string) {
    super(
      "GitHub does not accept the App's credentials. Check that APP_ID is the App's number, that " +
        "PRIVATE_KEY is one of its present keys, and that this machine's clock is right. " +
        `GitHub said: ${cause}`,
    );
  }
}

/** The HTTP status of a failed call. Octokit reports a network fault as 500. */
export function statusOf(error: unknown): number | null {
  return failureSchema.safeParse(error).data?.status ?? null;
}

export function headersOf(error: unknown): Record<string, unknown> {
  return failureSchema.safeParse(error).data?.response?.headers ?? {};
}

/** The limit on creating content can come as a validation error, in REST and GraphQL alike. */
export const TOO_QUICKLY = "was submitted too quickly";

/** A 403 is a rate limit only when it says so; otherwise it is a missing permission. */
export function isRateLimit(error: unknown): boolean {
  const failure = failureSchema.safeParse(error).data;
  if (failure?.status === 422) {
    return failure.message.includes(TOO_QUICKLY);
  }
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

/**
 * What a failure says of the caller, whatever was asked for; null when it is about the call. Octokit
 * fetches a token inside a call, and that request's 404 must not read as "no such run".
 */
export function callerFault(error: unknown, installationId: number | undefined): Error | null {
  if (isRateLimit(error)) {
    return new RateLimited(headersOf(error));
  }
  const failure = failureSchema.safeParse(error).data;
  if (failure === undefined) {
    return null;
  }
  const { status, message, request } = failure;
  const wantedToken = request?.url.endsWith("/access_tokens") === true;
  const isUnknownApp = status === 404 && message.startsWith("Integration not found");
  if (isUnknownApp || (status === 401 && (wantedToken || installationId === undefined))) {
    return new BadCredentials(message);
  }
  const isGone =
    (status === 403 && /\bsuspended\b/.test(message)) || (status === 404 && wantedToken);
  return isGone && installationId !== undefined ? new InstallationGone(installationId) : null;
}

/** The reason is in the body alone: the message says only "Bad Request". */
export function isUnknownVersion(error: unknown): boolean {
  const failure = failureSchema.safeParse(error).data;
  const body = JSON.stringify(failure?.response?.data ?? "");
  return failure?.status === 400 && /x-github-api-version/i.test(body);
}

/** It comes as a 422 or a 500, and asking again does not help. */
export function isDiffTooLarge(error: unknown): boolean {
  return messageOf(error).includes("this diff is taking too long to generate");
}

/** REST and GraphQL refuse a write to an archived repository in the same words. */
export function isReadOnly(error: unknown): boolean {
  return messageOf(error).includes("Repository was archived so is read-only");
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
