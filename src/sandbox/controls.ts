import { z } from "zod";
import { ApiError } from "./errors.js";
import { faultsSchema } from "./faults.js";
import { type Call, type Server, validated } from "./http/context.js";
import type { Hub } from "./hub.js";
import { settle } from "./settle.js";
import { deliver } from "./webhooks/emit.js";

const TEN_YEARS_IN_SECONDS = 10 * 366 * 24 * 3600;
const clockSchema = z.strictObject({
  advance_seconds: z.number().min(0).max(TEN_YEARS_IN_SECONDS),
});

async function settingsOf<T>(c: Call, schema: z.ZodType<T>): Promise<T> {
  const body: unknown = await c.req.json().catch(() => {
    throw new ApiError(400, "The body must be a JSON object.");
  });
  return validated(schema, body);
}

function ping(hub: Hub): void {
  const { app, createdAt } = hub.state;
  const hook = {
    type: "App",
    id: app.id,
    name: "web",
    active: true,
    events: app.events,
    app_id: app.id,
    config: { content_type: "json", insecure_ssl: "0" },
    created_at: createdAt,
    updated_at: createdAt,
  };
  deliver(hub, "ping", { zen: "Time has moved.", hook_id: hook.id, hook }, null);
}

/** The routes that GitHub does not have. */
export function mountControls(server: Server, hub: Hub): void {
  server.post("/_sandbox/settle", async (c) => {
    await settle(hub);
    return c.json({ settled: true });
  });

  server.post("/_sandbox/clock", async (c) => {
    hub.clock.advance((await settingsOf(c, clockSchema)).advance_seconds);
    for (const listener of hub.onClockMoved) {
      listener();
    }
    ping(hub);
    await settle(hub);
    return c.json({ now: hub.clock.timestamp() });
  });

  server.get("/_sandbox/requests", (c) => c.json(hub.requests));

  server.delete("/_sandbox/requests", (c) => {
    hub.requests.length = 0;
    return c.json(hub.requests);
  });

  server.post("/_sandbox/enterprise-server", async (c) => {
    const settings = await settingsOf(c, z.strictObject({ enabled: z.boolean() }));
    hub.isEnterpriseServer = settings.enabled;
    return c.json(settings);
  });

  server.post("/_sandbox/faults", async (c) => {
    const settings = await settingsOf(c, faultsSchema);
    hub.faults.set(settings);
    return c.json(settings);
  });
}
