import { generateKeyPairSync } from "node:crypto";
import { pino } from "pino";
import { connectGitHub } from "../../src/github/client.js";

const { privateKey } = generateKeyPairSync("rsa", {
  modulusLength: 2048,
  publicKeyEncoding: { type: "spki", format: "pem" },
  privateKeyEncoding: { type: "pkcs1", format: "pem" },
});

/** The App's real client, with no token yet. */
export function clientOf(apiUrl: string, log = pino({ level: "silent" })) {
  const onCall = () => undefined;
  return connectGitHub({ appId: 1, privateKey, webhookSecret: "secret", apiUrl, log, onCall });
}
