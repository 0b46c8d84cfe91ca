import { randomBytes } from "node:crypto";
import { getRequestListener } from "@hono/node-server";
import { type Context, Hono } from "hono";
import type { ServerSettings } from "../../app/settings.js";
import { unsureEvents } from "../../github/enterprise-server.js";
import {
  exchangeManifestCode,
  type RegisteredApp,
  registrationUrl,
} from "../../github/manifest-flow.js";
import { sha256 } from "../../model/digest.js";
import { messageOf } from "../../model/user-error.js";
import { browserOrigin } from "../address.js";
import { listen, type RunningServer } from "../listen.js";
import { pageHeaders } from "../page.js";
import { addToEnvFile, checkEnvFileWritable } from "./env-file.js";
import { buildManifest } from "./manifest.js";
import {
  type Answers,
  createdPage,
  failurePage,
  lockedPage,
  questionsPage,
  reviewPage,
} from "./pages.js";

const LOOPBACK_HOST = /^(?:localhost|\[::1\]|127(?:\.\d+){3})$/;

type SetupSettings = Pick<ServerSettings, "host" | "port" | "webhookPath" | "apiUrl" | "webUrl">;

export interface SetupServer extends RunningServer {
  /** Opens the setup. Whoever completes it owns the server, so the link carries a key. */
  link: string;
  /** Resolves when the new App's credentials are saved. */
  registered: Promise<RegisteredApp>;
}

/** Leads a person through GitHub's manifest flow, and saves the result in `envFile`. */
export async function startSetupServer(
  settings: SetupSettings,
  envFile: string,
): Promise<SetupServer> {
  checkEnvFileWritable(envFile);
  const key = randomBytes(16).toString("hex");
  const chosen = hostVariables(settings);
  const routes = formRoutes(settings, key, (publicUrl) => {
    chosen.PROOFGATE_URL = new URL(publicUrl).origin;
  });

  const registered = new Promise<RegisteredApp>((resolve) => {
    routes.get("/setup/callback", async (context) => {
      const { code, state } = context.req.query();
      if (!code || !isKey(state, key)) {
        return context.html(failurePage("This link is not from the setup that runs here."), 403);
      }
      const app = await exchangeManifestCode(settings.apiUrl, code);
      await addToEnvFile(envFile, { ...credentialVariables(app), ...chosen });
      resolve(app);
      return context.html(createdPage(app));
    });
  });

  const listener = getRequestListener(routes.fetch, { overrideGlobalObjects: false });
  const server = await listen(listener, settings);
  return { ...server, link: `${server.url}/?key=${key}`, registered };
}

function formRoutes(
  settings: SetupSettings,
  key: string,
  onAddress: (publicUrl: string) => void,
): Hono {
  return new Hono()
    .use(pageHeaders)
    .onError((error, context) => context.html(failurePage(messageOf(error)), 502))
    .get("/healthz", (context) => context.json({ alive: true }))
    .get("/readyz", (context) => context.json({ ready: false, jobs: null }, 503))
    .get("/", (context) => {
      const mayEnter = isKey(context.req.query("key"), key);
      return context.html(mayEnter ? questionsPage(key, answersOf(context), null) : lockedPage());
    })
    .get("/setup/review", async (context) => {
      if (!isKey(context.req.query("key"), key)) {
        return context.html(lockedPage(), 403);
      }
      const answers = answersOf(context);
      const problem = problemWith(answers, settings.webUrl);
      if (problem) {
        return context.html(questionsPage(key, answers, problem), 400);
      }
      onAddress(answers.publicUrl);
      const addresses = {
        publicUrl: answers.publicUrl,
        webhookPath: settings.webhookPath,
        redirectUrl: `${browserOrigin(context)}/setup/callback`,
      };
      const manifest = buildManifest(addresses, await unsureEvents(settings.apiUrl));
      const gitHubUrl = registrationUrl(settings.webUrl, answers.organization, key);
      return context.html(reviewPage(manifest, gitHubUrl));
    });
}

/** Digests are compared, so that the time taken says nothing of the key. */
function isKey(given: string | undefined, key: string): boolean {
  return given !== undefined && sha256(given) === sha256(key);
}

function answersOf(context: Context): Answers {
  const { public_url = "", organization = "" } = context.req.query();
  return { publicUrl: public_url.trim(), organization: organization.trim() };
}

function problemWith({ publicUrl, organization }: Answers, gitHubUrl: string): string | null {
  if (!/^https?:\/\/[^?#]+$/.test(publicUrl) || !URL.canParse(publicUrl)) {
    return "The public address must look like https://proofgate.example.com.";
  }
  if (isLocal(publicUrl) && !isLocal(gitHubUrl)) {
    return "GitHub cannot reach a local address. Give that of a tunnel or proxy to this server.";
  }
  if (!/^[\w-]*$/.test(organization)) {
    return "Give the organization's login, as it is in the address of its page on GitHub.";
  }
  return null;
}

function isLocal(address: string): boolean {
  return LOOPBACK_HOST.test(new URL(address).hostname);
}

/** Without them, the next start would take the credentials to GitHub.com. */
function hostVariables({ webUrl }: SetupSettings): Record<string, string> {
  const { host, protocol } = new URL(webUrl);
  return host === "github.com" ? {} : { GHE_HOST: host, GHE_PROTOCOL: protocol.replace(":", "") };
}

function credentialVariables(app: RegisteredApp): Record<string, string> {
  return {
    APP_ID: String(app.id),
    PRIVATE_KEY: Buffer.from(app.pem).toString("base64"),
    GITHUB_CLIENT_ID: app.client_id,
    GITHUB_CLIENT_SECRET: app.client_secret,
    ...(app.webhook_secret ? { WEBHOOK_SECRET: app.webhook_secret } : {}),
  };
}
