import { createHash } from "node:crypto";
import canonicalize from "canonicalize";

/** RFC 8785 JSON: equal values give equal bytes, whatever the order of their keys. */
export function canonicalJson(value: unknown): string {
  const text = canonicalize(value);
  if (text === undefined) {
    throw new TypeError("Only JSON values have a canonical form.");
  }
  return text;
}

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

export function digestOf(value: unknown): string {
  return sha256(canonicalJson(value));
}
