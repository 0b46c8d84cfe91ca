import { generateKeyPairSync, randomBytes, verify } from "node:crypto";
import { z } from "zod";
import type { Actor } from "./state.js";

const TOKEN_LIFE_MS = 3_600_000;
export const USER_TOKEN_LIFE_SECONDS = 28_800;
const JWT_LIFE_SECONDS = 600;

const claimsSchema = z.object({ iss: z.coerce.string(), iat: z.number(), exp: z.number() });

/** The App's key and the installation tokens. Both expire by real time, which clients sign by. */
export class Tokens {
  readonly keys = generateKeyPairSync("rsa", {
    modulusLength: 2048,
    publicKeyEncoding: { type: "spki", format: "pem" },
    privateKeyEncoding: { type: "pkcs1", format: "pem" },
  });
  readonly #issued = new Map<string, { actor: Actor; expiresAt: Date }>();

  issue(actor: Actor): { token: string; expiresAt: Date } {
    const parts = [27, 240, 64].map((length) => randomBytes(length).toString("base64url"));
    const token = `ghs_${actor.app?.id}_eyJ${parts.join(".")}`;
    const expiresAt = new Date(Date.now() + TOKEN_LIFE_MS);
    this.#issued.set(token, { actor, expiresAt });
    return { token, expiresAt };
  }

  issueForPerson(actor: Actor): string {
    const token = `ghu_${randomBytes(18).toString("hex")}`;
    const expiresAt = new Date(Date.now() + USER_TOKEN_LIFE_SECONDS * 1000);
    this.#issued.set(token, { actor, expiresAt });
    return token;
  }

  revoke(token: string): void {
    this.#issued.delete(token);
  }

  holder(token: string): Actor | null {
    const issued = this.#issued.get(token);
    return issued && issued.expiresAt.getTime() > Date.now() ? issued.actor : null;
  }

  isAppJwt(token: string, appId: number): boolean {
    const [header, body, signature] = token.split(".");
    if (!header || !body || !signature) {
      return false;
    }
    const signed = Buffer.from(`${header}.${body}`);
    if (!verify("RSA-SHA256", signed, this.keys.publicKey, Buffer.from(signature, "base64url"))) {
      return false;
    }
    const claims = claimsSchema.safeParse(JSON.parse(Buffer.from(body, "base64url").toString()));
    if (!claims.success) {
      return false;
    }
    const { iss, iat, exp } = claims.data;
    const now = Date.now() / 1000;
    return iss === String(appId) && iat <= now && exp > now && exp <= now + JWT_LIFE_SECONDS;
  }
}
