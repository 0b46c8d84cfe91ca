import { generateKeyPairSync } from "node:crypto";
import nock from "nock";
import { pino } from "pino";
import { afterEach } from "vitest";
import { connectGitHub } from "../../src/github/client.js";

/** Only nock answers here. */
const API = "http://127.0.0.1:9";

const { privateKey } = generateKeyPairSync("rsa", {
  modulusLength: 2048,
  publicKeyEncoding: { type: "spki", format: "pem" },
  privateKeyEncoding: { type: "pkcs1", format: "pem" },
});

nock.disableNetConnect();
afterEach(() => nock.cleanAll());

export const replies = () => nock(API);

export const TOKEN_PATH = "/app/installations/5/access_tokens";

export function grantToken(token = "token") {
  return replies()
    .post(TOKEN_PATH)
    .reply(201, { token, expires_at: "2999-01-01T00:00:00Z", permissions: {} });
}

/** The App's real client, with no token yet, and its door to acme/wiki in installation 5. */
export async function mockGitHub(log = pino({ level: "silent" })) {
  const github = await connectGitHub({
    appId: 1,
    privateKey,
    webhookSecret: "secret",
    apiUrl: API,
    log,
    onCall: () => undefined,
  });
  const repository = { id: 1, node_id: "R_1", full_name: "acme/wiki", private: true };
  return { github, api: await github.repository({ ...repository, installation_id: 5 }) };
}
