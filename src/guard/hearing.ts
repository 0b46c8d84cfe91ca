import { LONGEST_SECRET, redact } from "../model/secrets.js";
import { isSecretName } from "../rules/guard/marks.js";
import type { Ruling } from "../rules/guard/policy/decide.js";
import { type HookEvent, toolOf } from "./hosts/event.js";
import type { Host, HostName, Moment } from "./hosts/host.js";
import { HOSTS } from "./hosts/hosts.js";
import { type LoadedGrounds, loadGrounds, type Parser, POLICY_VARIABLE } from "./policy/load.js";
import { appendLog, type LogEntry } from "./state/log.js";
import { surroundingsAt } from "./surroundings.js";

const LONGEST_TEXT = 2_000;
const SHORTEST_SECRET = 8;

export interface Invocation {
  /** The host that the hook was registered for. */
  host: HostName;
  env: NodeJS.ProcessEnv;
  cwd: string;
  parser: Parser;
  /** Throws a UserError for input that can't be had. */
  readInput(): string;
}

/** One event, with all that it is judged by. */
export class Hearing {
  readonly host: Host;
  readonly grounds: LoadedGrounds;
  readonly secretValues: string[];

  constructor(
    readonly event: HookEvent,
    readonly invocation: Invocation,
  ) {
    const { env, cwd, parser } = invocation;
    this.host = HOSTS[event.host];
    const project = env[this.host.projectVariable ?? ""] || event.workspace;
    const where = surroundingsAt(event.cwd ?? project ?? cwd, project, env);
    this.grounds = loadGrounds(where, event.host, parser, env[POLICY_VARIABLE]);
    this.secretValues = Object.keys(env)
      .filter(isSecretName)
      .map((name) => env[name] ?? "")
      .filter((value) => value.length >= SHORTEST_SECRET);
  }

  get isActive(): boolean {
    return this.grounds.policy.mode === "active";
  }

  /** Redacted before it is cut, so that no half of a credential is left. */
  safe(text: string, longest = LONGEST_TEXT): string {
    const start = text.slice(0, longest + LONGEST_SECRET);
    return redact(start, this.grounds.policy.secrets, this.secretValues).slice(0, longest);
  }

  log(moment: Moment, ruling: Ruling, details: Partial<LogEntry> = {}): void {
    const { event, grounds } = this;
    appendLog(grounds.where.root, {
      time: isoTime(new Date()),
      host: event.host,
      session_id: event.session,
      event: moment,
      mode: grounds.policy.mode,
      tool: toolOf(event) ?? null,
      call: null,
      verdict: ruling.verdict,
      rule: ruling.rule,
      reason: ruling.reason,
      unmatched: [],
      ...details,
    });
  }
}

/** The same text as `toISOString` gives, which first loads the time zones. */
function isoTime(date: Date): string {
  const padded = (value: number, digits = 2): string => String(value).padStart(digits, "0");
  const day = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  const time = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()];
  const joined = (fields: number[], mark: string): string =>
    fields.map((field) => padded(field)).join(mark);
  return `${joined(day, "-")}T${joined(time, ":")}.${padded(date.getUTCMilliseconds(), 3)}Z`;
}
