import type { SecretsPolicy } from "./config/gate.js";

export const REDACTED = "[redacted]";

/** More than the longest private key, with room for a prefix on each of its lines. */
export const LONGEST_SECRET = 16_384;

const KEY_BEGIN = /-----BEGIN [A-Z0-9 ]{0,30}PRIVATE KEY(?: BLOCK)?-----/g;
const KEY_END = /-----END [A-Z0-9 ]{0,30}PRIVATE KEY(?: BLOCK)?-----/;
const KEY_LINES = /^.*(?:\r?\n(?:.{0,80}?[A-Za-z0-9+/]{20}.*|[\w-]+: .*|(?=\r?\n)))*/;

/** Shapes that are credentials wherever they appear. A group named `value` is the secret part. */
const CREDENTIALS: Record<string, RegExp> = {
  "private-key": KEY_BEGIN,
  "github-token": /gh[pousr]_[A-Za-z0-9]{36,255}|github_pat_\w{22,255}/g,
  "gitlab-token": /glpat-[\w-]{20,255}/g,
  "aws-access-key": /(?<![A-Z0-9])(?:AKIA|ASIA)[A-Z0-9]{16}(?![A-Za-z0-9])/g,
  "aws-secret-key": /secret_?access_?key["' ]{0,3}[:=]["' ]{0,3}(?<value>[A-Za-z0-9+/]{40})/dgi,
  // The emulator's key is published, and is part of Azure's own libraries.
  "azure-storage-key": /AccountKey=(?!Eby8vdM02xNO)(?<value>[A-Za-z0-9+/]{86}==)/dg,
  "google-api-key": /\bAIza[\w-]{35}(?![\w-])/g,
  "slack-token": /xox[abeprs]-\d[A-Za-z0-9-]{10,255}/g,
  "slack-webhook": /hooks\.slack\.com\/services\/(?<value>T\w{6,20}\/B\w{6,20}\/\w{20,60})/dg,
  "stripe-key": /\b[rs]k_live_[A-Za-z0-9]{20,255}/g,
  "npm-token": /\bnpm_[A-Za-z0-9]{36}\b/g,
  "pypi-token": /pypi-AgE[\w-]{50,1000}/g,
  "sendgrid-key": /\bSG\.[\w-]{22}\.[\w-]{43}/g,
  "anthropic-key": /\bsk-ant-[a-z]{2,10}\d\d-[\w-]{20,255}/g,
  "openai-key": /\bsk-(?:(?:proj|svcacct|admin)-[\w-]{40,255}|[A-Za-z0-9]{48}\b)/g,
};

/** Often harmless in source code, so these never refuse a change. A log is better off without. */
const LIKELY_SECRETS = [
  /(?<![\w-])eyJ[\w-]{8,4000}\.eyJ[\w-]{8,8000}\.[\w-]{8,2000}/g,
  /:\/\/[^\s:/@]{0,200}:(?<value>[^\s/@]{1,500})@/dg,
  /authorization["']?[:=] ?["']?(?:bearer|basic|token) (?<value>[\w.~+/=-]{8,8000})/dgi,
  /(?:password|passwd|secret|token|api[_-]?key)(?:=["']?|": ?")(?<value>[^\s"'&]{8,2000})/dgi,
];

/** Every shape above has one of these. Text with none spares the guard compiling them all. */
const COULD_HOLD_ONE = /[\w-]{16}|[:=]|-----|eyJ/;

export interface Span {
  start: number;
  end: number;
}

/** The rules that a line breaks. The credential itself is never returned. */
export function findSecrets(line: string, policy: SecretsPolicy): { rule: string }[] {
  return rulesFor(line, policy)
    .filter(([, pattern]) => spansOf(line, pattern).length > 0)
    .map(([rule]) => ({ rule }));
}

/** `values` are known secrets, hidden whatever their shape. */
export function redact(
  text: string,
  policy: SecretsPolicy,
  values: readonly string[] = [],
): string {
  return hideSpans(text, secretSpans(text, policy, values));
}

/** Where the secrets are, by their start. Spans may overlap. */
export function secretSpans(
  text: string,
  policy: SecretsPolicy,
  values: readonly string[],
): Span[] {
  const likely = COULD_HOLD_ONE.test(text) ? LIKELY_SECRETS : [];
  const patterns = [...rulesFor(text, policy).map(([, pattern]) => pattern), ...likely];
  return [
    ...patterns.flatMap((pattern) => spansOf(text, pattern)),
    ...values.flatMap((value) => occurrences(text, value)),
    ...privateKeys(text),
  ].sort((a, b) => a.start - b.start);
}

export function hideSpans(text: string, spans: readonly Span[]): string {
  let result = "";
  let position = 0;
  for (const { start, end } of spans) {
    if (start >= position) {
      result += text.slice(position, start) + REDACTED;
    }
    position = Math.max(position, end);
  }
  return result + text.slice(position);
}

/** Where a private key starts whose end may be yet to come, for those who redact a stream. */
export function openKeyStart(text: string): number | null {
  const last = spansOf(text, KEY_BEGIN).at(-1);
  if (last === undefined || text.length - last.start > LONGEST_SECRET) {
    return null;
  }
  return KEY_END.test(text.slice(last.end)) ? null : last.start;
}

function rulesFor(text: string, policy: SecretsPolicy): [string, RegExp][] {
  const custom = policy.patterns.map((source, index): [string, RegExp] => [
    `secrets.patterns[${index}]`,
    new RegExp(source, "gm"),
  ]);
  return COULD_HOLD_ONE.test(text) ? [...Object.entries(CREDENTIALS), ...custom] : custom;
}

function spansOf(text: string, pattern: RegExp): Span[] {
  return Array.from(text.matchAll(pattern), (match) => {
    const whole = [match.index, match.index + match[0].length] as const;
    const [start, end] = match.indices?.groups?.value ?? whole;
    return { start, end };
  }).filter(({ start, end }) => end > start);
}

function occurrences(text: string, value: string): Span[] {
  const spans: Span[] = [];
  let start = value === "" ? -1 : text.indexOf(value);
  while (start !== -1) {
    spans.push({ start, end: start + value.length });
    start = text.indexOf(value, start + value.length);
  }
  return spans;
}

/** A key runs to its closing line or, if that was cut off, as far as its lines look like a key's. */
function privateKeys(text: string): Span[] {
  const keys: Span[] = [];
  for (const header of spansOf(text, KEY_BEGIN)) {
    if (header.end <= (keys.at(-1)?.end ?? 0)) {
      continue;
    }
    const rest = text.slice(header.end, header.start + LONGEST_SECRET);
    const body = KEY_END.exec(rest) ?? KEY_LINES.exec(rest);
    const length = body === null ? 0 : body.index + body[0].length;
    keys.push({ start: header.start, end: header.end + length });
  }
  return keys;
}
