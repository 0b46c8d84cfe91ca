import { isIPv6 } from "node:net";
import { z } from "zod";
import type { Finding } from "../../model/doctor/report.js";
import { reachFinding } from "../../rules/doctor/reach.js";
import type { ServerSettings } from "../settings.js";

const PATIENCE_MS = 5_000;
const healthSchema = z.object({ alive: z.literal(true) });

type Addresses = Pick<ServerSettings, "host" | "port" | "publicUrl">;

/** GitHub's log of webhooks stays good after a server stops, so the server itself is asked. */
export async function examineReach({ host, port, publicUrl }: Addresses): Promise<Finding> {
  const local = `http://${isIPv6(host) ? `[${host}]` : host}:${port}`;
  const addresses = [...new Set([publicUrl ?? local, local])];
  for (const address of addresses) {
    if (await answers(address)) {
      return reachFinding(addresses, address);
    }
  }
  return reachFinding(addresses, null);
}

async function answers(address: string): Promise<boolean> {
  try {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    const response = await fetch(`${address}/healthz`, { signal, redirect: "manual" });
    return healthSchema.safeParse(await response.json()).success;
  } catch {
    return false;
  }
}
