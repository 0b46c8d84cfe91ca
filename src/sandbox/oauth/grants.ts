import { createHash, randomBytes } from "node:crypto";
import type { Clock } from "../clock.js";
import type { Account } from "../state.js";

const CODE_LIFE_MS = 600_000;

interface Consent {
  account: Account;
  redirectUri: string;
  challenge: string | undefined;
}

/** The App as an OAuth client, and the codes that people's consent has earned it. */
export class Grants {
  readonly clientSecret = randomBytes(20).toString("hex");
  readonly #codes = new Map<string, Consent & { expiresAt: number }>();
  readonly #clock: Clock;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  issue(consent: Consent): string {
    const code = randomBytes(10).toString("hex");
    this.#codes.set(code, { ...consent, expiresAt: this.#clock.now().getTime() + CODE_LIFE_MS });
    return code;
  }

  /** A code works once, for ten minutes, and with the verifier of its challenge. */
  redeem(code: string, verifier: string): Consent | null {
    const consent = this.#codes.get(code);
    this.#codes.delete(code);
    if (consent === undefined || consent.expiresAt <= this.#clock.now().getTime()) {
      return null;
    }
    const answer = createHash("sha256").update(verifier).digest("base64url");
    return (consent.challenge ?? answer) === answer ? consent : null;
  }
}
