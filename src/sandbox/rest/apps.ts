import { z } from "zod";
import { canSee, findRepository, installationActor, isGranted } from "../access.js";
import { toTimestamp } from "../clock.js";
import { requireLiveInstallation, setSuspended, uninstall } from "../domain/installation.js";
import { ApiError, found } from "../errors.js";
import { tokenOf } from "../http/api-middleware.js";
import { API_VERSIONS } from "../http/api-version.js";
import { bodyOf, type Call, caller, numberParam, param, type Server } from "../http/context.js";
import { cursorPageOf, pageOf } from "../http/paging.js";
import type { Hub } from "../hub.js";
import { appJson, installationJson, type Json } from "../json/accounts.js";
import { repositoryJson } from "../json/repository.js";
import type { Grant } from "../state.js";
import type { Delivery } from "../webhooks/deliveries.js";
import { REPO } from "./routes.js";

const REDELIVERY_WINDOW_MS = 3 * 24 * 3_600_000;

const tokenSchema = z.object({
  repositories: z.array(z.string()).max(500).optional(),
  repository_ids: z.array(z.number()).max(500).optional(),
  permissions: z.record(z.string(), z.enum(["read", "write"])).optional(),
});

function asApp(c: Call): Hub {
  if (c.get("actor") !== null) {
    throw new ApiError(401, "A JSON web token could not be decoded");
  }
  return c.get("hub");
}

function asAppAtInstallation(c: Call): Hub {
  const hub = asApp(c);
  const exists = numberParam(c, "id") === hub.state.installationId && !hub.installation.deleted;
  return found(exists ? hub : null);
}

function narrowedGrant(hub: Hub, asked: z.infer<typeof tokenSchema>): Grant {
  const { app, repositories } = hub.state;
  const permissions = asked.permissions ?? app.permissions;
  const chosen = [...(asked.repositories ?? []), ...(asked.repository_ids ?? [])].map((key) =>
    repositories.find((repo) => repo.installed && (repo.name === key || repo.id === key)),
  );
  const exceeds = Object.entries(permissions).some(
    ([name, level]) =>
      !isGranted(installationActor(app), { permissions: [name], level, role: "read" }),
  );
  if (exceeds || chosen.includes(undefined)) {
    throw new ApiError(
      422,
      "The permissions or repositories requested are not granted to this installation.",
    );
  }
  return {
    permissions,
    repositoryIds: chosen.length > 0 ? chosen.map((repo) => found(repo).id) : null,
  };
}

function recentDeliveries({ deliveries, clock }: Hub): Delivery[] {
  const oldest = clock.now().getTime() - REDELIVERY_WINDOW_MS;
  return deliveries.log.filter(({ deliveredAt }) => Date.parse(deliveredAt) >= oldest).reverse();
}

function deliveryAt(c: Call): Delivery {
  return found(recentDeliveries(asApp(c)).find(({ id }) => String(id) === param(c, "id")));
}

/** Written by hand, since the id is past what a JavaScript number holds. */
function deliveryText({ id, message, statusCode, ...delivery }: Delivery, more: Json = {}): string {
  const failure =
    statusCode === 0 ? "failed to connect to host" : `Invalid HTTP Response: ${statusCode}`;
  const fields = JSON.stringify({
    guid: message.guid,
    delivered_at: delivery.deliveredAt,
    redelivery: delivery.redelivery,
    duration: delivery.seconds,
    status: statusCode >= 200 && statusCode < 300 ? "OK" : failure,
    status_code: statusCode,
    event: message.event,
    action: message.action,
    installation_id: message.installationId,
    repository_id: message.repositoryId,
    ...more,
  });
  return `{"id":${id},${fields.slice(1)}`;
}

function mountDeliveries(server: Server): void {
  const asJson = { "content-type": "application/json" };

  server.get("/app/hook/config", (c) => {
    const url = asApp(c).deliveries.url ?? "";
    return c.json({ url, content_type: "json", insecure_ssl: "0", secret: "********" });
  });

  server.get("/app/hook/deliveries", (c) => {
    const status = c.req.query("status");
    // GitHub's `failure` means an answer from 400 up, so it misses deliveries that got none.
    const chosen = recentDeliveries(asApp(c)).filter(
      ({ statusCode }) =>
        status === undefined ||
        (status === "failure" ? statusCode >= 400 : statusCode >= 200 && statusCode < 400),
    );
    const rows = cursorPageOf(c, chosen, "cursor").map((delivery) => deliveryText(delivery));
    return c.body(`[${rows.join(",")}]`, 200, asJson);
  });

  server.get("/app/hook/deliveries/:id", (c) => {
    const delivery = deliveryAt(c);
    const request = { headers: null, payload: JSON.parse(delivery.message.body) };
    return c.body(
      deliveryText(delivery, { request, response: { headers: null, payload: null } }),
      200,
      asJson,
    );
  });

  server.post("/app/hook/deliveries/:id/attempts", (c) => {
    c.get("hub").deliveries.redeliver(deliveryAt(c));
    return c.json({}, 202);
  });
}

export function mountApps(server: Server): void {
  mountDeliveries(server);

  server.get("/app", (c) => c.json(appJson(asApp(c), c.get("hub").state.app)));
  server.get("/app/installations", (c) => {
    const hub = asApp(c);
    return c.json(pageOf(c, hub.installation.deleted ? [] : [installationJson(hub)]));
  });
  server.get("/app/installations/:id", (c) => c.json(installationJson(asAppAtInstallation(c))));

  server.delete("/app/installations/:id", (c) => {
    uninstall(asAppAtInstallation(c));
    return c.body(null, c.get("apiVersion") === API_VERSIONS[0] ? 204 : 202);
  });

  server.on(["PUT", "DELETE"], "/app/installations/:id/suspended", (c) => {
    setSuspended(asAppAtInstallation(c), c.req.method === "PUT");
    return c.body(null, 204);
  });

  server.get(`${REPO}/installation`, (c) => {
    const hub = asApp(c);
    const repo = findRepository(hub, param(c, "owner"), param(c, "repo"));
    return c.json(found(repo?.installed ? installationJson(hub) : null));
  });

  server.post("/app/installations/:id/access_tokens", (c) => {
    const hub = asAppAtInstallation(c);
    requireLiveInstallation(hub);
    const grant = narrowedGrant(hub, bodyOf(c, tokenSchema));
    const { token, expiresAt } = hub.tokens.issue({ ...installationActor(hub.state.app), grant });
    const selection = grant.repositoryIds ? "selected" : "all";
    return c.json(
      {
        token,
        expires_at: toTimestamp(expiresAt),
        permissions: grant.permissions,
        repository_selection: selection,
      },
      201,
    );
  });

  server.delete("/installation/token", (c) => {
    c.get("hub").tokens.revoke(found(tokenOf(c)));
    return c.body(null, 204);
  });

  server.get("/installation/repositories", (c) => {
    const [hub, actor] = [c.get("hub"), caller(c)];
    if (!actor.grant) {
      throw new ApiError(403, "You must authenticate with an installation access token.");
    }
    const visible = hub.state.repositories.filter((repo) => canSee({ hub, repo, actor }));
    const repositories = pageOf(c, visible).map((repo) => repositoryJson(hub, repo));
    return c.json({ total_count: visible.length, repository_selection: "all", repositories });
  });
}
