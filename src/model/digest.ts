import { createHash } from "node:crypto";
import canonicalize from "canonicalize";

/** In JSON text: an escaped backslash, or an escaped surrogate, which is always a lone one. */
const ESCAPES = /\\(?:\\|ud[89a-f][0-9a-f]{2})/g;

/** RFC 8785 JSON: equal values give equal bytes, whatever the order of their keys. */
export function canonicalJson(value: unknown): string {
  const text = canonicalizeMending(value);
  if (text === undefined) {
    throw new TypeError("Only JSON values have a canonical form.");
  }
  return text;
}

/** The RFC refuses half a surrogate pair, which a title cut inside an emoji has. It becomes U+FFFD. */
function canonicalizeMending(value: unknown): string | undefined {
  try {
    return canonicalize(value);
  } catch {
    const mended = JSON.stringify(value).replace(ESCAPES, (found) =>
      found === "\\\\" ? found : "\\ufffd",
    );
    return canonicalize(JSON.parse(mended));
  }
}

export function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}

export function digestOf(value: unknown): string {
  return sha256(canonicalJson(value));
}
