import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { RunOutcome } from "../model/brakes/admission.js";
import { brakeCounts } from "../store/brakes/counts.js";
import { queueCounts } from "../store/queue/counts.js";
import type { Db } from "../store/tables.js";

/* Metrics are served without a sign-in, so no label may name a repository or a person. */

export type DeliveryOutcome =
  "accepted" | "bad_signature" | "bad_payload" | "too_large" | "not_stored";

const registry = new Registry();
collectDefaultMetrics({ register: registry });

const deliveries = new Counter({
  name: "proofgate_deliveries_total",
  help: "Webhook deliveries to this process, by outcome.",
  labelNames: ["outcome"],
  registers: [registry],
});

const deliverySeconds = new Histogram({
  name: "proofgate_delivery_seconds",
  help: "Time taken to answer a webhook delivery.",
  registers: [registry],
});

const gitHubCalls = new Counter({
  name: "proofgate_github_calls_total",
  help: "Calls from this process to GitHub's API, by HTTP method and status.",
  labelNames: ["method", "status"],
  registers: [registry],
});

const jobs = new Gauge({
  name: "proofgate_jobs",
  help: "Jobs in the queue that all processes share, by state.",
  labelNames: ["state"],
  registers: [registry],
});

const databaseUp = new Gauge({
  name: "proofgate_database_up",
  help: "1 if the database answered this scrape, otherwise 0.",
  registers: [registry],
});

const agentRuns = new Counter({
  name: "proofgate_agent_runs_total",
  help: "Agent runs that this process settled, by outcome and by whether their cost is known.",
  labelNames: ["outcome", "cost"],
  registers: [registry],
});

const agentSpend = new Counter({
  name: "proofgate_agent_cost_usd_total",
  help: "The cost that those runs reported, in US dollars.",
  registers: [registry],
});

const agents = new Gauge({
  name: "proofgate_agents",
  help: "On the whole server: agent runs under way, those that wait, pauses and open breakers.",
  labelNames: ["state"],
  registers: [registry],
});

export function countAgentRun(outcome: RunOutcome, cost: number | null): void {
  agentRuns.inc({ outcome, cost: cost === null ? "unknown" : "known" });
  agentSpend.inc(cost ?? 0);
}

export function countDelivery(outcome: DeliveryOutcome, seconds: number): void {
  deliveries.inc({ outcome });
  deliverySeconds.observe(seconds);
}

/** `status` is null when no answer came. */
export function countGitHubCall(method: string, status: number | null): void {
  gitHubCalls.inc({ method, status: status ?? "none" });
}

/** The metrics in Prometheus's text format. An outage is when they matter, so it fails no scrape. */
export async function renderMetrics(db: Db): Promise<{ text: string; contentType: string }> {
  const counts = await queueCounts(db).catch(() => null);
  databaseUp.set(counts ? 1 : 0);
  jobs.reset();
  for (const [state, count] of Object.entries(counts ?? {})) {
    jobs.set({ state }, count);
  }
  const brakes = counts && (await brakeCounts(db).catch(() => null));
  agents.reset();
  for (const [state, count] of Object.entries(brakes ?? {})) {
    agents.set({ state }, count);
  }
  return { text: await registry.metrics(), contentType: registry.contentType };
}
