import { randomBytes } from "node:crypto";
import { html } from "hono/html";
import { z } from "zod";
import { ApiError, found } from "../errors.js";
import { type Call, param, type Server, validated } from "../http/context.js";
import type { Hub } from "../hub.js";
import { appJson } from "../json/accounts.js";
import { layout } from "../pages/layout.js";
import { isFromAnotherSite, policyWith, respond } from "../pages/routing.js";

const CODE_LIFE_MS = 3_600_000;
const NEW_APP = ["/settings/apps/new", "/organizations/:login/settings/apps/new"];

const manifestSchema = z.object({
  url: z.url(),
  hook_attributes: z.object({ url: z.url() }),
  // The code is worth the App's key, so it goes to no other machine.
  redirect_url: z.url({ hostname: /^(?:127\.0\.0\.1|\[::1\]|localhost)$/ }),
  default_permissions: z.record(z.string(), z.enum(["read", "write"])),
  default_events: z.array(z.string()),
});

type Manifest = z.infer<typeof manifestSchema>;

/** GitHub's manifest flow. It hands out the sandbox's one App, with the manifest's access. */
export function mountRegistration(server: Server, hub: Hub): void {
  const expiries = new Map<string, number>();

  server.on("POST", NEW_APP, async (c) => {
    const form = new URLSearchParams(await c.req.text());
    const manifest = manifestOf(c, form.get("manifest") ?? "");
    // The manifest comes from another site, and the consent only from the page that shows it.
    if (!form.has("confirmed") || isFromAnotherSite(c)) {
      return confirmationPage(c, manifest);
    }
    hub.state.app.permissions = manifest.default_permissions;
    hub.state.app.events = manifest.default_events;
    const code = randomBytes(20).toString("hex");
    expiries.set(code, hub.clock.now().getTime() + CODE_LIFE_MS);
    const back = new URL(manifest.redirect_url);
    for (const [name, value] of Object.entries({ code, state: c.req.query("state") })) {
      if (value !== undefined) {
        back.searchParams.set(name, value);
      }
    }
    return c.redirect(back.href);
  });

  server.post("/app-manifests/:code/conversions", (c) => {
    const code = param(c, "code");
    const expiresAt = expiries.get(code) ?? 0;
    expiries.delete(code);
    const app = found(expiresAt > hub.clock.now().getTime() ? hub.state.app : null);
    const secrets = {
      client_secret: hub.grants.clientSecret,
      webhook_secret: hub.deliveries.secret,
      pem: hub.tokens.keys.privateKey,
    };
    return c.json({ ...appJson(hub, app), ...secrets }, 201);
  });

  server.get(`/apps/${hub.state.app.slug}/installations/new`, (c) => {
    const body = html`<h1>Install the App</h1>
      <p>GitHub would ask for the repositories here. The sandbox starts with the App on <a href="/">its repository</a>.</p>`;
    return respond(c, null, { title: "Install the App", tab: null, body });
  });
}

function manifestOf(c: Call, text: string): Manifest {
  const { state, deliveries } = c.get("hub");
  const owner = state.organization.login;
  if ((c.req.param("login") ?? "").toLowerCase() !== owner) {
    throw new ApiError(
      422,
      `The sandbox's repository belongs to ${owner}. Give that organization.`,
    );
  }
  const manifest = validated(manifestSchema, parsedOrNull(text));
  if (manifest.hook_attributes.url !== deliveries.url) {
    const message = `The sandbox delivers webhooks only to ${deliveries.url}. Give its --app-url as the public address.`;
    throw new ApiError(422, message);
  }
  return manifest;
}

function parsedOrNull(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

async function confirmationPage(c: Call, manifest: Manifest): Promise<Response> {
  const body = html`<h1>Create GitHub App</h1>
    <p>GitHub would ask for the App's name here. Its webhooks go to ${manifest.hook_attributes.url}.</p>
    <form method="post">
      <input type="hidden" name="manifest" value="${JSON.stringify(manifest)}" />
      <button name="confirmed">Create GitHub App</button>
    </form>`;
  return c.html(await layout(null, { title: "Create GitHub App", tab: null, body }), 200, {
    "content-security-policy": policyWith(new URL(manifest.redirect_url).origin),
  });
}
