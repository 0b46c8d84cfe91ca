import type { SecretsPolicy } from "../../model/config/gate.js";
import {
  hideSpans,
  LONGEST_SECRET,
  openKeyStart,
  redact,
  secretSpans,
} from "../../model/secrets.js";
import { stripAnsi } from "../../rules/status/excerpt.js";

export interface Secrets {
  policy: SecretsPolicy;
  values: readonly string[];
}

/** Colours go first: one in the middle of a credential would hide it from the patterns. */
export function cleanText(text: string, secrets: Secrets): string {
  return redact(stripAnsi(text), secrets.policy, secrets.values);
}

/** As `cleanText`, less a lead-in that is read only to recognise a secret which starts in it. */
export function cleanAfter(text: string, leadIn: number, secrets: Secrets): string {
  const plain = stripAnsi(text);
  const cut = stripAnsi(text.slice(0, leadIn)).length;
  const spans = secretSpans(plain, secrets.policy, secrets.values)
    .filter(({ end }) => end > cut)
    .map(({ start, end }) => ({ start: Math.max(0, start - cut), end: end - cut }));
  return hideSpans(plain.slice(cut), spans);
}

/** Redacts text that comes in pieces, holding back whatever may be the start of a secret. */
export class StreamRedactor {
  private pending = "";

  constructor(private readonly secrets: Secrets) {}

  push(piece: string): string {
    this.pending += piece;
    if (!piece.includes("\n") && this.pending.length < 4 * LONGEST_SECRET) {
      return "";
    }
    const text = stripAnsi(this.pending);
    const spans = secretSpans(text, this.secrets.policy, this.secrets.values);
    let cut = Math.max(text.lastIndexOf("\n") + 1, text.length - LONGEST_SECRET);
    cut = Math.min(cut, openKeyStart(text) ?? cut);
    for (const { start, end } of spans.toReversed()) {
      if (start < cut && cut < end && end - start <= 2 * LONGEST_SECRET) {
        cut = start;
      }
    }
    this.pending = text.slice(cut);
    const released = spans.filter(({ start }) => start < cut);
    return hideSpans(text.slice(0, cut), released);
  }

  flush(): string {
    const rest = cleanText(this.pending, this.secrets);
    this.pending = "";
    return rest;
  }
}
