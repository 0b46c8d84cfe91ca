import { resolve } from "node:path";
import { createLog } from "../app/log.js";
import {
  hasCredentials,
  readServerSettings,
  readSettings,
  type ServerSettings,
  type Settings,
} from "../app/settings.js";
import { gitWouldAdd } from "../runner/git.js";
import { startSetupServer } from "../web/setup/server.js";
import { serverEnvironment } from "./environment.js";
import { colour, EXIT, print, printable, printError } from "./output.js";
import { stopSignal } from "./stop-signal.js";

export async function run(_args: string[], options: Record<string, unknown>): Promise<number> {
  const role = String(options.role ?? "all");
  const envFile = resolve(".env");
  const stopAsked = stopSignal();

  const env = serverEnvironment(envFile);
  if (!hasCredentials(env) && role !== "worker") {
    const registered = await setUp(readServerSettings(env, { role }), envFile, stopAsked);
    if (!registered) {
      return EXIT.ok;
    }
  }
  await serve(readSettings(serverEnvironment(envFile), { role }), stopAsked);
  return EXIT.ok;
}

async function setUp(
  settings: ServerSettings,
  envFile: string,
  stopAsked: Promise<null>,
): Promise<boolean> {
  const setup = await startSetupServer(settings, envFile);
  print(colour.bold("Proofgate has no GitHub App yet."));
  print(`\nTo create one, open ${colour.cyan(setup.link)}`);
  print("If you have one, set APP_ID, PRIVATE_KEY and WEBHOOK_SECRET, and start again.");
  print("To see it work with no account, run `npm run demo` or `proofgate demo`.");
  if (await gitWouldAdd(envFile)) {
    const risk = `The App's private key will be saved in ${envFile}, which git does not ignore.`;
    printError(printable(`\nWarning: ${risk} Start Proofgate in a folder of its own.`));
  }

  const app = await Promise.race([setup.registered, stopAsked]);
  await setup.close();
  if (!app) {
    return false;
  }
  print(printable(`\nCreated ${app.name}. Its credentials are in ${envFile}.`));
  print(printable(`Install it on your repositories: ${app.html_url}/installations/new\n`));
  if (process.env.WEBHOOK_SECRET) {
    printError("WEBHOOK_SECRET is set, and hides the new App's secret. Unset it and start again.");
  }
  return true;
}

async function serve(settings: Settings, stopAsked: Promise<null>): Promise<void> {
  // Loaded late, so that a mistake in the settings is reported at once.
  const { startApp } = await import("../app/start.js");
  const { startServer } = await import("../web/server.js");
  const log = createLog(settings);
  const app = await startApp(settings, log);
  try {
    const server = await startServer(app, settings);
    log.info({ url: server.url, role: settings.role }, "Proofgate is ready");
    await stopAsked;
    log.info("Finishing the work in hand");
    await server.close();
  } finally {
    await app.stop();
  }
  log.info("Stopped");
}
