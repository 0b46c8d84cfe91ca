import { type DestinationStream, type Logger, pino } from "pino";
import { secretsSchema } from "../model/config/gate.js";
import { redact } from "../model/secrets.js";
import { messageOf } from "../model/user-error.js";
import type { Settings } from "./settings.js";

const SECRET_FIELD = /(?:authorization|cookie|password|secret|token|private_?key|^pem)$/i;
const BUILT_IN_RULES = secretsSchema.parse({});
/** Hiding a shorter secret wherever its letters occur would shred the log. */
const SHORTEST_SECRET = 8;

type LogSettings = Pick<Settings, "logLevel" | "logFormat"> &
  Partial<Pick<Settings, "webhookSecret" | "adminToken" | "boardToken" | "client">>;

/** Writes a JSON object a line, or plain lines on a terminal, with secrets taken out. */
export function createLog(
  settings: LogSettings,
  output: DestinationStream & { isTTY?: boolean } = process.stdout,
): Logger {
  const format = settings.logFormat ?? (output.isTTY ? "pretty" : "json");
  const { webhookSecret = "", adminToken = "", boardToken = "", client } = settings;
  const knownSecrets = [webhookSecret, adminToken, boardToken, client?.secret ?? ""].filter(
    ({ length }) => length >= SHORTEST_SECRET,
  );

  function hideSecrets(field: string, value: unknown): unknown {
    if (SECRET_FIELD.test(field)) {
      return "[redacted]";
    }
    return typeof value === "string" ? redact(value, BUILT_IN_RULES, knownSecrets) : value;
  }

  function write(line: string): void {
    const record: Record<string, unknown> = JSON.parse(line, hideSecrets);
    output.write(`${format === "pretty" ? plainLine(record) : JSON.stringify(record)}\n`);
  }

  return pino(
    {
      level: settings.logLevel,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label: string) => ({ level: label }) },
      serializers: { err: describeError },
    },
    { write },
  );
}

/** Octokit's errors carry the whole request and response, which do not belong in a log. */
function describeError(error: unknown): Record<string, unknown> {
  if (!(error instanceof Error)) {
    return { message: messageOf(error) };
  }
  return {
    type: error.name,
    message: error.message,
    status: "status" in error ? error.status : undefined,
    code: "code" in error ? error.code : undefined,
    cause: error.cause === undefined ? undefined : messageOf(error.cause),
    stack: error.stack,
  };
}

function plainLine(record: Record<string, unknown>): string {
  const { time, level, msg = "", pid: _pid, hostname: _hostname, ...fields } = record;
  const details = Object.entries(fields).map(([name, value]) => `${name}=${JSON.stringify(value)}`);
  const line = [time, String(level).toUpperCase().padEnd(5), msg, ...details].join(" ");
  return line.replace(/\p{Cc}/gu, " ");
}
