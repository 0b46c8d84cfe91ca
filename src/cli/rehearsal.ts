import { statSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readAppManifest } from "../app/app-manifest.js";
import { createLog } from "../app/log.js";
import { wholeScaffolding } from "../app/scaffold/files.js";
import { readSettings } from "../app/settings.js";
import { newTokenSecret } from "../app/tokens/secret.js";
import { UserError } from "../model/user-error.js";
import { type Sandbox, type SandboxOptions, startSandbox } from "../sandbox/sandbox.js";
import { listen } from "../web/listen.js";

const HOST = "127.0.0.1";

export interface RehearsalOptions extends Pick<SandboxOptions, "source" | "port" | "observe"> {
  /** An App that is run by someone else. Without it, one is started here. */
  appUrl?: string;
  /** Settings for that one, beside those that point it at the sandbox. */
  appEnv?: Record<string, string>;
}

/** The stand-in for GitHub, wired to a real App. */
export interface Rehearsal extends Pick<Sandbox, "api" | "web" | "repo" | "remote" | "settle"> {
  app: string;
  env: Record<string, string>;
  close(): Promise<void>;
}

interface RunningApp {
  url: string;
  stop(): Promise<void>;
}

export async function startRehearsal(options: RehearsalOptions): Promise<Rehearsal> {
  const { source, appUrl, appEnv = {} } = options;
  if (!statSync(source, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError(`${source} is not a folder. Name the repository to rehearse on.`);
  }
  const { default_permissions: permissions, default_events: events } = readAppManifest();
  const files = await wholeScaffolding(source);
  const sandbox = await startSandbox({ ...options, files, permissions, events });

  const token = newTokenSecret();
  const serverEnv = { ...sandbox.env, PROOFGATE_ADMIN_TOKEN: token };

  let own: RunningApp | null = null;
  async function close(): Promise<void> {
    await own?.stop();
    await sandbox.close();
  }
  try {
    own = appUrl === undefined ? await startOwnApp(sandbox, { ...serverEnv, ...appEnv }) : null;
    const app = own?.url ?? appUrl ?? "";
    sandbox.deliverTo(app);
    const { api, web, repo, remote, settle } = sandbox;
    return {
      api,
      app,
      web,
      repo,
      remote,
      settle,
      env: { ...serverEnv, PROOFGATE_URL: app, PROOFGATE_TOKEN: token },
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}

/** The App as `serve` runs it, with a store that lasts as long as the rehearsal. */
async function startOwnApp(sandbox: Sandbox, env: Record<string, string>): Promise<RunningApp> {
  const { startApp } = await import("../app/start.js");
  const { startServer } = await import("../web/server.js");
  const folder = await mkdtemp(join(tmpdir(), "proofgate-store-"));
  const forget = (): Promise<void> => rm(folder, { recursive: true, force: true, maxRetries: 3 });
  // The App must know its address before it starts, so the port is held until it can listen.
  const held = await listen((_request, response) => response.destroy(), { host: HOST, port: 0 });
  const settings = readSettings({
    HOST,
    PORT: new URL(held.url).port,
    PROOFGATE_URL: held.url,
    PROOFGATE_DATA_DIR: folder,
    PROOFGATE_POSTGRES_BIN: process.env.PROOFGATE_POSTGRES_BIN,
    LOG_LEVEL: process.env.LOG_LEVEL ?? "error",
    PROOFGATE_ALERT_URL: process.env.PROOFGATE_ALERT_URL,
    PROOFGATE_ALERT_FORMAT: process.env.PROOFGATE_ALERT_FORMAT,
    ...env,
  });

  const app = await startApp(settings, createLog(settings, process.stderr)).catch(async (error) => {
    await held.close();
    await forget();
    throw error;
  });
  await held.close();
  const server = await startServer(app, settings);
  sandbox.deliverTo(server.url);
  return {
    url: server.url,
    async stop() {
      await server.close();
      await app.stop();
      await forget();
    },
  };
}
