import { randomBytes } from "node:crypto";

/** The prefix lets a secret scanner know one. It holds 256 random bits, so a fast hash is enough. */
export function newTokenSecret(): string {
  return `pgt_${randomBytes(32).toString("hex")}`;
}
