import { createPrivateKey } from "node:crypto";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { z } from "zod";
import type { OAuthClient } from "../github/sign-in/web-flow.js";
import { ALERT_FORMATS, type AlertFormat, type AlertWebhook } from "../model/brakes/alert.js";
import { decodeText } from "../model/text.js";
import { messageOf, UserError } from "../model/user-error.js";
import { formatOfAddress } from "../rules/alerts/format.js";

export const SERVER_ROLES = ["all", "web", "worker"] as const;
export type ServerRole = (typeof SERVER_ROLES)[number];

const LOG_LEVELS = ["trace", "debug", "info", "warn", "error", "fatal", "silent"] as const;

type Environment = Record<string, string | undefined>;

/** What a server needs before it has an App. */
export interface ServerSettings {
  role: ServerRole;
  host: string;
  port: number;
  webhookPath: string;
  /** The root of GitHub's REST API. */
  apiUrl: string;
  /** The root of GitHub's pages. */
  webUrl: string;
  /** Where people reach this server, with no trailing slash. */
  publicUrl: string | undefined;
  /** The App as people sign in to it. Without it, nobody can open the dashboard. */
  client: OAuthClient | undefined;
  databaseUrl: string | undefined;
  dataDir: string;
  postgresBin: string | undefined;
  /** An API token that may do everything, for before any is stored. */
  adminToken: string | undefined;
  /** A person's GitHub token, for boards that the App's own can't reach. */
  boardToken: string | undefined;
  alertWebhook: AlertWebhook | undefined;
  logLevel: (typeof LOG_LEVELS)[number];
  /** Unset: pretty on a terminal, JSON elsewhere. */
  logFormat: "json" | "pretty" | undefined;
}

export interface Credentials {
  appId: number;
  privateKey: string;
  webhookSecret: string;
}

export type Settings = ServerSettings & Credentials;

function oneOf<const T extends readonly string[]>(values: T): z.ZodType<T[number], string> {
  return z
    .string()
    .toLowerCase()
    .pipe(z.enum(values, `must be one of ${values.join(", ")}`));
}

const serverSchema = z.object({
  HOST: z.string().default("localhost"),
  PORT: z
    .string()
    .refine((text) => /^\d+$/.test(text) && Number(text) < 65_536, "must be from 0 to 65535")
    .default("3000"),
  WEBHOOK_PATH: z
    .string()
    .regex(/^\/[^\s?#]*$/, "must be a path, such as /api/github/webhooks")
    .default("/api/github/webhooks"),
  GHE_HOST: z
    .string()
    .refine(
      (host) => !host.includes("/") && URL.canParse(`https://${host}`),
      "must be a host name alone, such as github.example.com",
    )
    .optional(),
  GHE_PROTOCOL: oneOf(["https", "http"]).default("https"),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(?:ql)?:\/\//, "must look like postgres://user:password@host/database")
    .optional(),
  PROOFGATE_URL: z
    .string()
    .trim()
    .refine(
      (url) => /^https?:\/\/[^/?#@\\]+\/?$/i.test(url) && URL.canParse(url),
      "must be the server's address with no path, such as https://proofgate.example.com",
    )
    .optional(),
  GITHUB_CLIENT_ID: z.string().trim().optional(),
  GITHUB_CLIENT_SECRET: z.string().trim().optional(),
  PROOFGATE_DATA_DIR: z.string().default(".proofgate/data"),
  PROOFGATE_POSTGRES_BIN: z.string().trim().optional(),
  PROOFGATE_ADMIN_TOKEN: z
    .string()
    .trim()
    .regex(
      /^[!-~]{32,}$/,
      "must be at least 32 characters with no spaces, such as from `openssl rand -hex 32`",
    )
    .optional(),
  PROOFGATE_BOARD_TOKEN: z
    .string()
    .trim()
    .regex(/^[!-~]+$/, "must be a GitHub token alone, with no spaces")
    .optional(),
  PROOFGATE_ALERT_URL: z
    .string()
    .trim()
    .refine(
      (url) => /^https?:\/\/[^/?#@\\]+(?:[/?]|$)/i.test(url) && URL.canParse(url),
      "must be a webhook's address, starting with https:// and with no user name in it",
    )
    .optional(),
  PROOFGATE_ALERT_FORMAT: oneOf(ALERT_FORMATS).optional(),
  LOG_LEVEL: oneOf(LOG_LEVELS).default("info"),
  LOG_FORMAT: oneOf(["json", "pretty"]).optional(),
});

const APP_ID_HELP = "must be the number shown as App ID on the App's settings page";

const credentialsSchema = z.object({
  APP_ID: z.string(APP_ID_HELP).regex(/^[1-9]\d{0,14}$/, APP_ID_HELP),
  WEBHOOK_SECRET: z.string(
    "must be set to the App's webhook secret. Without one, anyone could forge a webhook",
  ),
  PRIVATE_KEY: z.string().optional(),
  PRIVATE_KEY_PATH: z.string().optional(),
});

export function readSettings(env: Environment, options: { role?: string } = {}): Settings {
  const variables = parseVariables(credentialsSchema, env);
  return {
    ...readServerSettings(env, options),
    appId: Number(variables.APP_ID),
    privateKey: readPrivateKey(variables.PRIVATE_KEY, variables.PRIVATE_KEY_PATH),
    webhookSecret: variables.WEBHOOK_SECRET,
  };
}

/** GitHub.com and GHE.com serve their API from a host of its own, and Enterprise Server under a path. */
function addressesOf(protocol: string, host = "github.com"): { apiUrl: string; webUrl: string } {
  if (/^github\.com$|\.ghe\.com$/i.test(host)) {
    return { apiUrl: `https://api.${host}`, webUrl: `https://${host}` };
  }
  return { apiUrl: `${protocol}://${host}/api/v3`, webUrl: `${protocol}://${host}` };
}

export function readServerSettings(env: Environment, options: { role?: string }): ServerSettings {
  const role = SERVER_ROLES.find((known) => known === (options.role ?? "all"));
  if (!role) {
    throw new UserError(`--role must be one of ${SERVER_ROLES.join(", ")}.`);
  }
  const variables = parseVariables(serverSchema, env);
  const gitHub = addressesOf(variables.GHE_PROTOCOL, variables.GHE_HOST);
  const { GITHUB_CLIENT_ID: id, GITHUB_CLIENT_SECRET: secret } = variables;
  return {
    role,
    host: variables.HOST,
    port: Number(variables.PORT),
    webhookPath: variables.WEBHOOK_PATH,
    ...gitHub,
    publicUrl: variables.PROOFGATE_URL && new URL(variables.PROOFGATE_URL).origin,
    client: id && secret ? { id, secret, ...gitHub } : undefined,
    databaseUrl: variables.DATABASE_URL,
    dataDir: resolve(variables.PROOFGATE_DATA_DIR),
    postgresBin: variables.PROOFGATE_POSTGRES_BIN && resolve(variables.PROOFGATE_POSTGRES_BIN),
    adminToken: variables.PROOFGATE_ADMIN_TOKEN,
    boardToken: variables.PROOFGATE_BOARD_TOKEN,
    alertWebhook: alertWebhookOf(variables.PROOFGATE_ALERT_URL, variables.PROOFGATE_ALERT_FORMAT),
    logLevel: variables.LOG_LEVEL,
    logFormat: variables.LOG_FORMAT,
  };
}

function alertWebhookOf(url?: string, named?: AlertFormat): AlertWebhook | undefined {
  if (url === undefined) {
    return undefined;
  }
  const address = new URL(url);
  const format = named ?? formatOfAddress(address);
  if (format === "telegram" && !address.searchParams.get("chat_id")) {
    throw new UserError(
      "PROOFGATE_ALERT_URL must name a Telegram chat: end it with /sendMessage?chat_id=ID.",
    );
  }
  return { url, format };
}

/** Half a set counts, so that it is refused rather than replaced by a new App's. */
export function hasCredentials(env: Environment): boolean {
  return Boolean(env.APP_ID || env.PRIVATE_KEY || env.PRIVATE_KEY_PATH);
}

/** An empty variable counts as unset. No message repeats a value, which may be a secret. */
function parseVariables<T>(schema: z.ZodType<T>, env: Environment): T {
  const parsed = schema.safeParse(
    Object.fromEntries(Object.entries(env).filter(([, value]) => value?.trim())),
  );
  if (!parsed.success) {
    const problems = parsed.error.issues.map(({ path, message }) => `${path.join()} ${message}.`);
    throw new UserError(problems.join("\n"));
  }
  return parsed.data;
}

function readPrivateKey(inline: string | undefined, path: string | undefined): string {
  const text = inline ?? readKeyFile(path);
  const pem = text.includes("-----BEGIN") ? text : Buffer.from(text, "base64").toString();
  try {
    const key = createPrivateKey(pem.replaceAll("\\r", "").replaceAll("\\n", "\n").trim());
    // Only an RSA key, which is what GitHub issues, has this form.
    return key.export({ type: "pkcs1", format: "pem" }).toString();
  } catch {
    throw new UserError(
      `${inline ? "PRIVATE_KEY" : "PRIVATE_KEY_PATH"} does not hold an RSA private key. ` +
        "Use the whole .pem file from the App's settings page, as it is or in base64.",
    );
  }
}

function readKeyFile(path: string | undefined): string {
  if (path === undefined) {
    throw new UserError("PRIVATE_KEY or PRIVATE_KEY_PATH must be set to the App's private key.");
  }
  try {
    return decodeText(readFileSync(path));
  } catch (error) {
    // The error would repeat the "path", which here is the secret itself.
    const cause = path.includes("-----BEGIN") ? "it holds a key, not a path" : messageOf(error);
    throw new UserError(`Cannot read PRIVATE_KEY_PATH: ${cause}. Set it to the App's .pem file.`);
  }
}
