import { z } from "zod";

const PATIENCE_MS = 10_000;
const DEFAULT_WAIT_SECONDS = 30;
const LONGEST_WAIT_SECONDS = 3_600;

const failureSchema = z.object({ cause: z.object({ code: z.string() }) });

/**
 * Gives null once the service has it, or the seconds that its rate limit asks for. An error holds
 * nothing of the address or of the reply, which may repeat it.
 */
export async function postAlert(url: string, body: object): Promise<number | null> {
  const response = await fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
    redirect: "manual",
    signal: AbortSignal.timeout(PATIENCE_MS),
  }).catch((error: unknown) => {
    throw failure(`gave no answer (${failureSchema.safeParse(error).data?.cause.code ?? "lost"})`);
  });
  await response.body?.cancel();
  if (response.status === 429) {
    const seconds = Number(response.headers.get("retry-after"));
    return seconds > 0 ? Math.min(seconds, LONGEST_WAIT_SECONDS) : DEFAULT_WAIT_SECONDS;
  }
  if (!response.ok) {
    throw failure(`answered with HTTP ${response.status}`);
  }
  return null;
}

function failure(what: string): Error {
  return new Error(`The alert webhook ${what}. Check PROOFGATE_ALERT_URL on the server.`);
}
